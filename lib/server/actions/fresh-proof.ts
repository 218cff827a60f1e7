"use server";

import { proof, secret } from "@/lib/protocol/schemas";
import { protectedAction } from "../guards";
import { setSessionCookie } from "../http/session-cookie";
import { confirmIdentity } from "../sign-in/fresh-proof";

export const confirmIdentityAction = protectedAction(
  proof.extend({ password: secret }),
  async (form, session) => setSessionCookie(await confirmIdentity(session, form), session.context),
  { secret: true },
);
