import { randomUUID } from "node:crypto";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { Account, Registration } from "@/lib/protocol/schemas";
import { checkNewPassphrase } from "@/lib/protocol/secret-strength";
import { foldUsername, parseUsername } from "@/lib/protocol/username";
import type { Context } from "../context";
import { database, type Queries } from "../database";
import { storeKey, verifyNewKey } from "../keys/enrolment";
import { holdFiles, makeKeyFiles } from "../keys/server-made-keys";
import { enforceRateLimit, perAddress } from "../limits/rate-limit";
import { onRegister } from "../on-register";
import { issueRecoveryCodes } from "../recovery/codes";
import { settings } from "../settings";
import { openSession, type OpenedSession } from "../sign-in/open-session";
import { checkNewPassword, hashPassword } from "../sign-in/passwords";
import { changeAccount } from "./change-account";
import { explainClash, parseProfile } from "./profile";

export type NewAccount = OpenedSession & { recoveryCodes: string[] };

export function isRegistrationOpen(): boolean {
  return settings().ECP_REGISTRATION === "open";
}

export function requireOpenRegistration(): void {
  if (!isRegistrationOpen()) throw new ECPAuthError("registration_closed");
}

/** All that can be refused before a key exists. Gives the username as it would be stored. */
export async function checkNewAccount(account: Account): Promise<string> {
  const username = parseUsername(account.username);
  await checkNewPassword(account.password, username);
  await requireFreeName(username);
  return username;
}

export async function requireFreeName(
  username: string,
  queries: Queries = database(),
): Promise<void> {
  if (await queries.user.count({ where: { foldedUsername: foldUsername(username) } })) {
    throw new ECPAuthError("username_taken");
  }
}

/** A stranger's way to an account. */
export async function register(form: Registration, context: Context): Promise<NewAccount> {
  requireOpenRegistration();
  await enforceRateLimit(perAddress("register", context), context.now);
  return createAccount(form, context);
}

/**
 * Creates the user, key, recovery codes and first sign-in together, or none of them. `admit` is
 * part of that, so an invitation is used up only along with its account.
 */
export async function createAccount(
  form: Registration,
  context: Context,
  admit?: (queries: Queries) => Promise<void>,
): Promise<NewAccount> {
  const { now } = context;
  const username = await checkNewAccount(form);
  const profile = await parseProfile(form.profile);
  if ("key_password" in form) await checkNewPassphrase(form.key_password, form);

  const { certificate, keyPem } =
    "key_password" in form
      ? await makeKeyFiles(username, form.key_password, now)
      : { certificate: await verifyNewKey(form, username, context), keyPem: null };
  const passwordHash = await hashPassword(form.password);
  const user = { id: randomUUID(), username, passwordVersion: 1 };

  return changeAccount({ user, context }, async (queries, record) => {
    await admit?.(queries);
    const { count } = await queries.user.createMany({
      data: { ...user, foldedUsername: foldUsername(username), passwordHash, createdAt: now },
      skipDuplicates: true,
    });
    if (count === 0) await requireFreeName(username, queries);
    if (count === 0) throw new ECPAuthError("profile_taken");

    const ifNew = { name: "First key", createdAt: now };
    const key = await storeKey(queries, user.id, certificate, ifNew);
    const recoveryCodes = await issueRecoveryCodes(queries, user.id);
    const session = await openSession(user, key, context, queries);
    if (keyPem) await holdFiles(queries, session.id, keyPem, certificate.pem, now);
    await onRegister({ user: session.user, profile, queries });
    record("registered", "", { key });
    return { ...session, recoveryCodes };
  }).catch(explainClash);
}
