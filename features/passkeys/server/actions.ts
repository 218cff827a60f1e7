"use server";

import { z } from "zod";
import { confirmed } from "@/lib/protocol/schemas";
import { protectedAction } from "@/lib/server/guards";
import { setFileSignIn } from "./file-sign-in";

export const setFileSignInAction = protectedAction(
  confirmed.extend({ isOn: z.boolean() }),
  (form, session) => setFileSignIn(session, form.isOn),
  { sensitive: true, renewsToken: true },
);
