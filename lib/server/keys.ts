import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import { MAX_KEYS, RENEWAL_NOTICE_DAYS } from "@/lib/protocol/limits";
import type { Enrolment } from "@/lib/protocol/schemas";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { changeAccount } from "./change-account";
import { database, type Queries } from "./database";
import { findEnrolledKey, storeKey, verifyEnrolment } from "./enrolment";
import type { Prisma } from "./generated/client";
import type { Session } from "./sessions";
import { allowsSelfSigned } from "./trust";

export interface KeySummary {
  id: string;
  name: string;
  fingerprint: string;
  notAfter: Date;
  lastUsedAt: Date | null;
  status: "valid" | "expiring" | "expired";
  /** Only for a key with an authority's certificate. */
  issued?: { authority: string; holder: string; standing: string } | null;
}

/** The keys that can sign for a user now. */
export function usableKeys(userId: string, now: Date): Prisma.KeyWhereInput {
  const trusted = [
    { issued: { standing: "good" } },
    ...(allowsSelfSigned() ? [{ issued: null }] : []),
  ];
  return { userId, revokedAt: null, notBefore: { lte: now }, notAfter: { gte: now }, OR: trusted };
}

export async function listKeys({ user, context: { now } }: Session): Promise<KeySummary[]> {
  const keys = await database().key.findMany({
    where: { userId: user.id, revokedAt: null },
    select: {
      id: true,
      name: true,
      fingerprint: true,
      notAfter: true,
      lastUsedAt: true,
      issued: { select: { authority: true, holder: true, standing: true } },
    },
    orderBy: { createdAt: "asc" },
  });
  const noticeUntil = addSeconds(now, RENEWAL_NOTICE_DAYS * SECONDS_PER_DAY);
  return keys.map((key) => ({
    ...key,
    status: key.notAfter > noticeUntil ? "valid" : key.notAfter >= now ? "expiring" : "expired",
  }));
}

/** Another user's key is "not found", like one that never was. */
export async function findOwnKey(
  { user }: Session,
  id: string,
  queries: Queries = database(),
): Promise<{ name: string; fingerprint: string; certificate: string }> {
  const key = await queries.key.findFirst({
    where: { id, userId: user.id, revokedAt: null },
    select: { name: true, fingerprint: true, certificate: true },
  });
  if (!key) throw new ECPAuthError("not_found", "Your account has no such key.");
  return key;
}

export async function addKey(session: Session, name: string, enrolment: Enrolment): Promise<void> {
  const { user, context } = session;
  const certificate = await verifyEnrolment(enrolment, user.username, context.now);
  await changeAccount(session, async (queries, record) => {
    if (await findEnrolledKey(queries, user.id, certificate)) {
      throw new ECPAuthError("key_already_added");
    }
    await storeKey(queries, user.id, certificate, { name, createdAt: context.now });
    await checkKeyCount(queries, user.id);
    record("key_added", name);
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
    record("key_renamed", `${key.name} → ${name}`);
  });
}

/** Gives a key a new certificate, so that its file stays in use. */
export async function renewKey(session: Session, id: string, enrolment: Enrolment): Promise<void> {
  const { user, context } = session;
  const certificate = await verifyEnrolment(enrolment, user.username, context.now);
  await changeAccount(session, async (queries, record) => {
    const { name, fingerprint } = await findOwnKey(session, id, queries);
    if (fingerprint !== certificate.publicKey.fingerprint) {
      throw new ECPAuthError("key_mismatch", `That is not the file of the key “${name}”.`);
    }
    await storeKey(queries, user.id, certificate, { name, createdAt: context.now });
    record("certificate_replaced", name);
  });
}

export function revokeKey(session: Session, id: string): Promise<void> {
  const { user, context } = session;
  return changeAccount(session, async (queries, record) => {
    const { name } = await findOwnKey(session, id, queries);
    const others = { ...usableKeys(user.id, context.now), id: { not: id } };
    if ((await queries.key.count({ where: others })) === 0) throw new ECPAuthError("last_key");
    await queries.key.update({ where: { id }, data: { revokedAt: context.now } });
    await queries.session.deleteMany({ where: { keyId: id } });
    record("key_revoked", name);
  });
}
