"use server";

import { z } from "zod";
import { confirmed, secret } from "@/lib/protocol/schemas";
import { changePassword, deleteAccount } from "../account";
import { protectedAction } from "../guards";

export const changePasswordAction = protectedAction(
  z.object({ currentPassword: secret, newPassword: secret, endOthers: z.boolean() }),
  (form, session) => changePassword(session, form),
  { fresh: true, secret: true, renewsToken: true },
);

export const deleteAccountAction = protectedAction(
  confirmed.or(z.void()),
  (_input, session) => deleteAccount(session),
  { sensitive: true },
);
