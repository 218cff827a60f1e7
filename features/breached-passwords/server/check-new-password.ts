import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { checkNewPassword as checkStrength } from "@/lib/protocol/secret-strength";
import { isOnBreachList } from "./breach-list";
import { isPwned } from "./pwned-range";
import { isSiteName } from "./site-name";

const SITE_NAME = phrase("reasons.siteName");
const BREACHED = phrase("reasons.breached");

/** The page's rules, then the server's own. It can ask another host, so rate-limit its callers. */
export async function checkNewPassword(password: string, username: string): Promise<void> {
  await checkStrength(password, username);
  if (isSiteName(password)) throw new ECPAuthError("weak_password", SITE_NAME);
  if (isOnBreachList(password) || (await isPwned(password))) {
    throw new ECPAuthError("weak_password", BREACHED);
  }
}
