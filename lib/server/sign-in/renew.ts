import { ECPAuthError } from "@/lib/protocol/errors";
import type { Account, Enrolment } from "@/lib/protocol/schemas";
import { changeAccount } from "../accounts/change-account";
import type { Context } from "../context";
import { verifyEnrolment } from "../keys/enrolment";
import { findRenewal, type Renewal } from "../keys/renewal";
import { enforceRateLimit, perAddress } from "../limits/rate-limit";
import { recordingFailure, requireEnabled } from "./authenticate";
import { openSession, type OpenedSession } from "./open-session";
import { findFileRefusal, refuseFileBesidePasskey } from "./passkey-rules";
import { checkPassword } from "./passwords";

/** A sign-in that first stores a new certificate, since the one that the account has is over. */
export async function renewAndSignIn(
  form: Account & Enrolment,
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  await enforceRateLimit(perAddress("renew", context), now);
  const certificate = await verifyEnrolment(form, form.username, now);
  return completeRenewal(
    await findRenewal(form.username, certificate, now),
    form.password,
    context,
  );
}

export async function completeRenewal(
  { user, key: shown, prepare }: Renewal,
  password: string,
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  await recordingFailure(user, shown, context, async () => {
    requireEnabled(user);
    await refuseFileBesidePasskey(user, now);
    await checkPassword(user, password, now);
  });

  const store = await prepare();
  const outcome = await changeAccount({ user, context }, async (queries, record) => {
    const key = await store(queries, record);
    // Where only a passkey signs in, the renewal stays: it revives one, or lets the user make one.
    const refusal = await findFileRefusal(user, now, queries);
    if (refusal) return refusal;
    record("signed_in", key.name, { key });
    return openSession(user, key, context, queries);
  });
  if (outcome instanceof ECPAuthError) throw outcome;
  return outcome;
}
