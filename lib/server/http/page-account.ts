import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { isStated } from "@/lib/protocol/page-account";
import { findSession, type Session } from "../sign-in/sessions";
import type { RequestContext } from "./request-context";
import { readSessionToken } from "./session-cookie";

/** The sign-in of the request's cookie, whichever account its page showed. */
export async function findBrowserSession(
  context: RequestContext,
): Promise<Session<RequestContext> | null> {
  const token = await readSessionToken(context);
  return token ? findSession(token, context) : null;
}

/** A request that states an account acts for that one or for none. */
export function checkPageAccount(session: Session<RequestContext> | null): void {
  const statement = session?.context.pageAccount;
  if (!session || statement === undefined) return;
  if (!isStated(statement, session.user)) throw new ECPAuthError("other_account");
}

export function isOtherAccount(error: unknown): boolean {
  return error instanceof ECPAuthError && error.code === "other_account";
}
