import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { isOnBreachList } from "./breach-list";
import { isPwned } from "./pwned-range";
import { isSiteName } from "./site-name";

const SITE_NAME = phrase("reasons.siteName");
const BREACHED = phrase("reasons.breached");

export async function screenPassword(password: string): Promise<void> {
  if (isSiteName(password)) throw new ECPAuthError("weak_password", SITE_NAME);
  if (isOnBreachList(password) || (await isPwned(password))) {
    throw new ECPAuthError("weak_password", BREACHED);
  }
}
