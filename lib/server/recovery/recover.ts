import { features } from "@/features/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import type { Account, AnyEnrolment, Proof } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import { changeAccount } from "../accounts/change-account";
import { recordEvent } from "../accounts/events";
import type { Context } from "../context";
import { database, type Queries } from "../database";
import { enrolOnlyKey, verifyNewKey } from "../keys/enrolment";
import { checkKey } from "../keys/trust";
import { enforceRateLimit, perAddress, type RateLimit } from "../limits/rate-limit";
import { openSession, type OpenedSession } from "../sign-in/open-session";
import { refuseFileBesidePasskey } from "../sign-in/passkey-rules";
import * as passwords from "../sign-in/passwords";
import { identifySigner } from "../sign-in/signer";
import { hashRecoveryCode } from "./codes";

/**
 * Password and code enrol a new key, and revoke the others. The code is looked up first and every
 * mismatch gets one answer, so without a code nothing is learnt about the password.
 */
export async function recoverKey(
  form: Account & AnyEnrolment & { code: string },
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  await enforceRateLimit(perAddress("recover", context), now);
  const certificate = await verifyNewKey(form, form.username, context);

  const user = await database().user.findFirst({
    where: {
      foldedUsername: foldUsername(form.username),
      recoveryCodes: { some: { hash: hashRecoveryCode(form.code) } },
    },
    select: { id: true, username: true, passwordHash: true, passwordVersion: true },
  });
  if (!user) throw new ECPAuthError("recovery_failed");

  await enforceRateLimit(perAccount(user.id, "code"), now);
  if (!(await passwords.verifyPassword(user.passwordHash, form.password))) {
    await recordEvent("recovery_failed", user, "wrong password, with a valid code", context);
    throw new ECPAuthError("recovery_failed");
  }

  const voucher = await features.voucher?.();
  const issuer = certificate.vouched?.identity.authority;
  await voucher?.recheckHolder?.(user.id, now, issuer);

  return changeAccount({ user, context }, async (queries, record) => {
    await spendCode(queries, user.id, form.code);
    // Whom an authority has shut out, only that authority lets back in, or a reset link.
    const authority = (await voucher?.findShutOuts?.(queries, user.id))?.find(
      (it) => it !== issuer,
    );
    if (authority) throw new ECPAuthError("shut_out", phrase("reasons.shutOut", { authority }));
    const key = await enrolOnlyKey(queries, user.id, certificate, now);
    await queries.user.update({ where: { id: user.id }, data: passwords.UNTHROTTLED });
    await queries.rateLimit.deleteMany({ where: { bucket: perAccount(user.id, "code").bucket } });
    record("key_recovered", key.name);
    return openSession(user, key, context, queries);
  });
}

/** Key and code set a new password. */
export async function recoverPassword(
  form: Proof & { username: string; code: string; new_password: string },
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  await enforceRateLimit(perAddress("recover", context), now);
  await passwords.checkNewPassword(form.new_password, form.username);
  const { user, key, keys } = await identifySigner(form.username, form, context);
  await checkKey(key.id, keys, now);
  if (!key.credentialId) await refuseFileBesidePasskey(user, now);

  await enforceRateLimit(perAccount(user.id, "key"), now);
  const code = { userId: user.id, hash: hashRecoveryCode(form.code) };
  if (!(await database().recoveryCode.count({ where: code }))) {
    await recordEvent("recovery_failed", user, `wrong code, with the key “${key.name}”`, context);
    throw new ECPAuthError("recovery_failed");
  }
  const passwordHash = await passwords.hashPassword(form.new_password);

  return changeAccount({ user, context }, async (queries, record) => {
    await spendCode(queries, user.id, form.code);
    const changed = await passwords.storePassword(queries, user.id, passwordHash);
    await queries.rateLimit.deleteMany({ where: { bucket: perAccount(user.id, "key").bucket } });
    record("password_recovered");
    return openSession(changed, key, context, queries);
  });
}

/** Counted only once one factor holds, and apart for each, so a thief cannot block the other way. */
function perAccount(userId: string, shown: "code" | "key"): RateLimit {
  return { bucket: `recover-with-${shown}:${userId}`, limit: 5, windowSeconds: 3600 };
}

/** Also ends every sign-in. If the rest of the recovery fails, the transaction undoes both. */
async function spendCode(queries: Queries, userId: string, code: string): Promise<void> {
  if (await queries.user.count({ where: { id: userId, disabledAt: { not: null } } })) {
    throw new ECPAuthError("account_disabled");
  }
  const { count } = await queries.recoveryCode.deleteMany({
    where: { userId, hash: hashRecoveryCode(code) },
  });
  if (count === 0) throw new ECPAuthError("recovery_failed");
  await queries.session.deleteMany({ where: { userId } });
}
