"use server";

import { z } from "zod";
import { secret } from "@/lib/protocol/schemas";
import { changePassword, deleteAccount } from "../account";
import { protectedAction } from "../guards";

export const changePasswordAction = protectedAction(
  z.object({ currentPassword: secret, newPassword: secret, endOthers: z.boolean() }),
  (form, session) => changePassword(session, form),
  { fresh: true, secret: true },
);

export const deleteAccountAction = protectedAction(
  z.void(),
  (_input, session) => deleteAccount(session),
  { fresh: true },
);
