"use server";

import { z } from "zod";
import { confirmed } from "@/lib/protocol/schemas";
import { protectedAction } from "../guards";
import { renewRecoveryCodes } from "../recovery/codes";

export const renewRecoveryCodesAction = protectedAction(
  confirmed.strict().or(z.void()),
  (_input, session) => renewRecoveryCodes(session),
  { sensitive: true, renewsToken: true },
);
