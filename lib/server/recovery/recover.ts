import { ECPAuthError } from "@/lib/protocol/errors";
import type { Account, AnyEnrolment, Proof } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import { changeAccount } from "../accounts/change-account";
import { recordEvent } from "../accounts/events";
import type { Context } from "../context";
import { database, type Queries } from "../database";
import { enrolOnlyKey, verifyEnrolment, verifyNewKey } from "../keys/enrolment";
import { findRenewal, type Renewal } from "../keys/renewal";
import { checkKeyPastItsEnd, prepareShutOutCheck } from "../keys/trust";
import { enforceRateLimit, perAddress, type RateLimit } from "../limits/rate-limit";
import { openSession, type OpenedSession } from "../sign-in/open-session";
import { refuseFileBesidePasskey } from "../sign-in/passkey-rules";
import * as passwords from "../sign-in/passwords";
import { identifySigner } from "../sign-in/signer";
import { hashRecoveryCode, RECOVERY_GUESSES } from "./code-rules";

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
    const detail = "wrong password, with a valid code";
    await recordEvent("recovery_failed", user, detail, context, { cause: "wrong_password" });
    throw new ECPAuthError("recovery_failed");
  }

  const issuer = certificate.vouched?.identity.authority;
  const refuseShutOut = await prepareShutOutCheck(user.id, now, issuer);

  return changeAccount({ user, context }, async (queries, record) => {
    await spendCode(queries, user.id, form.code);
    await refuseShutOut(queries);
    const key = await enrolOnlyKey(queries, user.id, certificate, now);
    await queries.user.update({ where: { id: user.id }, data: passwords.UNTHROTTLED });
    await queries.rateLimit.deleteMany({ where: { bucket: perAccount(user.id, "code").bucket } });
    record("key_recovered", key.name, { key });
    return openSession(user, key, context, queries);
  });
}

type PasswordRecovery = Proof & { username: string; code: string; new_password: string };

/** Key and code set a new password. A key whose issued certificate is over brings its renewal. */
export async function recoverPassword(
  form: PasswordRecovery & { certificate?: string },
  context: Context,
): Promise<OpenedSession> {
  const { now } = context;
  await enforceRateLimit(perAddress("recover", context), now);
  await passwords.checkNewPassword(form.new_password, form.username);
  const { certificate } = form;
  const { user, key, prepare } = certificate
    ? await findRenewalHolder({ ...form, certificate }, now)
    : await findKeyHolder(form, context);
  const isFile = Boolean(certificate) || !form.passkey;
  if (isFile) await refuseFileBesidePasskey(user, now);

  await enforceRateLimit(perAccount(user.id, "key"), now);
  const code = { userId: user.id, hash: hashRecoveryCode(form.code) };
  if (!(await database().recoveryCode.count({ where: code }))) {
    const detail = `wrong code, with the key “${key.name}”`;
    await recordEvent("recovery_failed", user, detail, context, { key, cause: "wrong_code" });
    throw new ECPAuthError("recovery_failed");
  }
  const passwordHash = await passwords.hashPassword(form.new_password);
  const admitKey = await prepare();

  return changeAccount({ user, context }, async (queries, record) => {
    await spendCode(queries, user.id, form.code);
    record("password_recovered", "", { key });
    if (isFile && user.isPasskeyOnly) {
      // No passkey works, so the file is all that its owner has.
      await refuseFileBesidePasskey(user, now, queries);
      await queries.user.update({ where: { id: user.id }, data: { isPasskeyOnly: false } });
    }
    const admitted = await admitKey(queries, record);
    const changed = await passwords.storePassword(queries, user.id, passwordHash);
    await queries.rateLimit.deleteMany({ where: { bucket: perAccount(user.id, "key").bucket } });
    return openSession(changed, admitted, context, queries);
  });
}

async function findKeyHolder(form: PasswordRecovery, context: Context): Promise<Renewal> {
  const { now } = context;
  const { user, key, keys } = await identifySigner(form.username, form, context);
  await checkKeyPastItsEnd(key.id, keys, now);
  const prepare: Renewal["prepare"] = async () => {
    // A key that signs in anyway gets round nothing. One that has ended would.
    const refuseShutOut = key.notAfter < now ? await prepareShutOutCheck(user.id, now) : undefined;
    return async (queries) => {
      await refuseShutOut?.(queries);
      return key;
    };
  };
  return { user, key, prepare };
}

async function findRenewalHolder(
  form: PasswordRecovery & { certificate: string },
  now: Date,
): Promise<Renewal> {
  const certificate = await verifyEnrolment(form, form.username, now);
  const renewal = await findRenewal(form.username, certificate, now);
  const prepare: Renewal["prepare"] = async () => {
    const issuer = certificate.vouched?.identity.authority;
    const refuseShutOut = await prepareShutOutCheck(renewal.user.id, now, issuer);
    const store = await renewal.prepare();
    return (queries, record) => refuseShutOut(queries).then(() => store(queries, record));
  };
  return { ...renewal, prepare };
}

/** Counted only once one factor holds, and apart for each, so a thief cannot block the other way. */
function perAccount(userId: string, shown: "code" | "key"): RateLimit {
  return { bucket: `recover-with-${shown}:${userId}`, ...RECOVERY_GUESSES };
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
