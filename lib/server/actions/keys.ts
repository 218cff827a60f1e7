"use server";

import { z } from "zod";
import { confirmed, enrolment, id, keyName, passkeyEnrolment } from "@/lib/protocol/schemas";
import { protectedAction } from "../guards";
import { addKey, renameKey, renewKey, revokeKey } from "../keys/keys";

/** Asks for all that a sensitive change does, and changes nothing. */
export const confirmAheadAction = protectedAction(confirmed.strict(), async () => {}, {
  sensitive: true,
});

export const addKeyAction = protectedAction(
  confirmed.extend({ name: keyName }).and(enrolment.or(passkeyEnrolment)),
  (form, session) => addKey(session, form.name, form),
  { sensitive: true, renewsToken: true },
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
  confirmed.extend({ id }),
  (form, session) => revokeKey(session, form.id),
  { sensitive: true, renewsToken: true },
);
