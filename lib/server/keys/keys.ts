import { cache } from "react";
import { ECPAuthError } from "@/lib/protocol/errors";
import { MAX_KEYS } from "@/lib/protocol/limits";
import { phrase, term } from "@/lib/protocol/phrase";
import type { AnyEnrolment, Enrolment } from "@/lib/protocol/schemas";
import { changeAccount } from "../accounts/change-account";
import { database, queryPrepared, type Queries } from "../database";
import { hasPasskey, isPasskeyOnly, siteRequiresPasskey } from "../sign-in/passkey-rules";
import type { Session } from "../sign-in/sessions";
import { findEnrolledKey, storeKey, verifyEnrolment, verifyNewKey } from "./enrolment";
import { findUsableKeys } from "./key-facts";
import { requireLongerLife } from "./renewal";
import { statusOf } from "./renewal-rules";

export interface KeySummary {
  id: string;
  name: string;
  fingerprint: string;
  certificate?: string;
  notAfter: Date;
  lastUsedAt: Date | null;
  status: "valid" | "expiring" | "expired";
  /** Only for a key with an authority's certificate. */
  issued?: { authority: string; holder: string; standing: string } | null;
  /** Null for a key file. */
  isSynced?: boolean | null;
  credentialId?: string | null;
  /** For a passkey: whether the certificate behind it still stands. */
  isSponsored?: boolean;
}

type Row = Omit<Required<KeySummary>, "status"> & { isRevoked: boolean };

/** A page reads this once. Of revoked keys it has only the passkeys. */
const readKeys = cache(
  ({ user }: Session) => queryPrepared<Row[]>`
    SELECT k.id, k.name, k.fingerprint, k.certificate, k.not_after AS "notAfter",
      k.last_used_at AS "lastUsedAt", k.is_synced AS "isSynced", k.credential_id AS "credentialId",
      k.revoked_at IS NOT NULL AS "isRevoked",
      (SELECT json_build_object('authority', authority, 'holder', holder, 'standing', standing)
        FROM issued_keys WHERE key_id = k.id) AS issued,
      EXISTS (SELECT FROM keys s JOIN issued_keys i ON i.key_id = s.id
        WHERE s.id = k.sponsor_id AND s.revoked_at IS NULL AND i.standing = 'good') AS "isSponsored"
    FROM keys k
    WHERE k.user_id = ${user.id}
      AND (k.revoked_at IS NULL OR (k.credential_id IS NOT NULL AND NOT k.is_swapped))
    ORDER BY k.created_at`,
);

export async function listKeys(session: Session): Promise<KeySummary[]> {
  const keys = (await readKeys(session)).filter(({ isRevoked }) => !isRevoked);
  return keys.map((key) => ({ ...key, status: statusOf(key.notAfter, session.context.now) }));
}

/** Their credential ids. */
export async function listRevokedPasskeys(session: Session): Promise<string[]> {
  return (await readKeys(session)).flatMap((key) => (key.isRevoked && key.credentialId) || []);
}

/** Another user's key is "not found", like one that never was. */
export async function findOwnKey(
  { user }: Session,
  id: string,
  queries: Queries = database(),
): Promise<{ name: string; fingerprint: string; certificate: string; isSynced: boolean | null }> {
  const key = await queries.key.findFirst({
    where: { id, userId: user.id, revokedAt: null },
    select: { name: true, fingerprint: true, certificate: true, isSynced: true },
  });
  if (!key) throw new ECPAuthError("not_found", phrase("keys.noSuchKey"));
  return key;
}

export async function addKey(
  session: Session,
  name: string,
  enrolment: AnyEnrolment,
): Promise<void> {
  const { user, keyId, identity, context } = session;
  const own = await database().key.findUnique({ where: { id: keyId } });
  const sponsorId = identity ? keyId : own?.sponsorId;
  const certificate = await verifyNewKey(enrolment, user.username, context, sponsorId);
  await changeAccount(session, async (queries, record) => {
    if (await findEnrolledKey(queries, user.id, certificate)) {
      throw new ECPAuthError("key_already_added");
    }
    // The guard has asked this too, but the account's first passkey may have come since.
    const isByFile = certificate.passkey && !session.passkey;
    if (isByFile && (await hasPasskey(user.id, context.now, queries))) {
      throw new ECPAuthError("passkey_required");
    }
    const key = await storeKey(queries, user.id, certificate, { name, createdAt: context.now });
    await checkKeyCount(queries, user.id);
    if (certificate.passkey) {
      const data = { passkeyId: key.id, passkeyProvedAt: context.now };
      await queries.session.update({ where: { id: session.id }, data });
    }
    record("key_added", name, { key });
  });
}

export async function checkKeyCount(queries: Queries, userId: string): Promise<void> {
  const count = await queries.key.count({ where: { userId, revokedAt: null } });
  if (count > MAX_KEYS) throw new ECPAuthError("too_many_keys");
}

export function renameKey(session: Session, id: string, name: string): Promise<void> {
  return changeAccount(session, async (queries, record) => {
    const key = await findOwnKey(session, id, queries);
    await queries.key.update({ where: { id }, data: { name } });
    record("key_renamed", `${key.name} → ${name}`, { key: { ...key, name }, formerName: key.name });
  });
}

/** Gives a key a new certificate, so that its file stays in use. */
export async function renewKey(session: Session, id: string, enrolment: Enrolment): Promise<void> {
  const { user, context } = session;
  const certificate = await verifyEnrolment(enrolment, user.username, context.now);
  await changeAccount(session, async (queries, record) => {
    const { name, fingerprint } = await findOwnKey(session, id, queries);
    if (fingerprint !== certificate.publicKey.fingerprint) {
      const sentence = phrase("keys.otherFile", { name: term(name, "keyNames") });
      throw new ECPAuthError("key_mismatch", sentence);
    }
    await requireLongerLife(queries, id, certificate);
    const key = await storeKey(queries, user.id, certificate, { name, createdAt: context.now });
    record("certificate_replaced", name, { key });
  });
}

export function revokeKey(session: Session, id: string): Promise<void> {
  const { user, context } = session;
  return changeAccount(session, async (queries, record) => {
    const key = await findOwnKey(session, id, queries);
    await queries.key.update({ where: { id }, data: { revokedAt: context.now, isSwapped: false } });
    await requireWayIn(queries, user.id, context.now);
    await queries.session.deleteMany({ where: { keyId: id } });
    await queries.session.updateMany({
      where: { userId: user.id, passkeyId: id },
      data: { passkeyId: null },
    });
    // What is left of those is a sign-in by file.
    await queries.session.deleteMany({
      where: { passkeyId: null, user: { id: user.id, isPasskeyOnly: true } },
    });
    record("key_revoked", key.name, { key });
  });
}

async function requireWayIn(queries: Queries, userId: string, now: Date): Promise<void> {
  const isLeft =
    siteRequiresPasskey() || (await isPasskeyOnly(userId, queries))
      ? await hasPasskey(userId, now, queries)
      : (await findUsableKeys(userId, now, queries)).length > 0;
  if (!isLeft) throw new ECPAuthError("last_key");
}
