"use server";

import { z } from "zod";
import { id } from "@/lib/protocol/schemas";
import { endOtherSessions, endSession } from "../accounts/devices";
import { protectedAction } from "../guards";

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
