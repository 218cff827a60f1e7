"use server";

import { z } from "zod";
import { protectedAction } from "../guards";
import { renewRecoveryCodes } from "../recovery/codes";

export const renewRecoveryCodesAction = protectedAction(
  z.void(),
  (_input, session) => renewRecoveryCodes(session),
  { fresh: true, secret: true },
);
