"use server";

import { z } from "zod";
import { enrolment, id, keyName } from "@/lib/protocol/schemas";
import { protectedAction } from "../guards";
import { addKey, renameKey, renewKey, revokeKey } from "../keys";

export const addKeyAction = protectedAction(
  enrolment.extend({ name: keyName }),
  (form, session) => addKey(session, form.name, form),
  { fresh: true, secret: true },
);

export const renameKeyAction = protectedAction(z.object({ id, name: keyName }), (form, session) =>
  renameKey(session, form.id, form.name),
);

export const renewKeyAction = protectedAction(
  enrolment.extend({ id }),
  (form, session) => renewKey(session, form.id, form),
  { fresh: true, secret: true },
);

export const revokeKeyAction = protectedAction(
  z.object({ id }),
  (form, session) => revokeKey(session, form.id),
  { fresh: true },
);
