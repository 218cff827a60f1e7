"use server";

import { z } from "zod";
import { confirmed, id, secret } from "@/lib/protocol/schemas";
import { changePassword, deleteAccount } from "../accounts/account";
import { endOtherSessions, endSession } from "../accounts/devices";
import { protectedAction } from "../guards";
import { enforceRateLimit, perAddress } from "../limits/rate-limit";
import { renewRecoveryCodes } from "../recovery/codes";
import { checkSensitiveAccess } from "../sign-in/access";

export const changePasswordAction = protectedAction(
  z.object({ currentPassword: secret, newPassword: secret, endOthers: z.boolean() }),
  async (form, session) => {
    await checkSensitiveAccess(session);
    // By address, so that someone with a copy of the cookie cannot use up the owner's count.
    await enforceRateLimit(perAddress("password", session.context), session.context.now);
    await changePassword(session, form);
  },
  { fresh: true, secret: true, renewsToken: true },
);

export const deleteAccountAction = protectedAction(
  confirmed.strict().or(z.void()),
  (_input, session) => deleteAccount(session),
  { sensitive: true },
);

export const endSessionAction = protectedAction(
  z.object({ id }),
  (form, session) => endSession(session, form.id),
  { fresh: true, renewsToken: true },
);

export const endOtherSessionsAction = protectedAction(
  z.void(),
  (_input, session) => endOtherSessions(session),
  { fresh: true, renewsToken: true },
);

export const renewRecoveryCodesAction = protectedAction(
  confirmed.strict().or(z.void()),
  (_input, session) => renewRecoveryCodes(session),
  { sensitive: true, renewsToken: true },
);
