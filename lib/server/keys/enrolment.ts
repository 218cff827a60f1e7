import { features } from "@/features/server";
import { checkCertificate } from "@/lib/keys/check-certificate";
import { readCertificate, type Certificate } from "@/lib/keys/read-certificate";
import { checkHolder } from "@/lib/keys/signature";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { Identity } from "@/lib/protocol/identity";
import { phrase } from "@/lib/protocol/phrase";
import type { AnyEnrolment, Enrolment, Proof } from "@/lib/protocol/schemas";
import { certificateWindow } from "@/lib/protocol/time";
import type { Context } from "../context";
import type { Queries } from "../database";
import type { Key, Prisma } from "../generated/client";
import { settings } from "../settings";
import { consumeNonce } from "../sign-in/challenges";
import { loadPasskeys } from "../sign-in/passkey-rules";
import { endLapsedSessions } from "../sign-in/sessions";
import { requireSelfSignedAllowed } from "./trust";

/** The window for a certificate made now. Pages ask for it, as a user's clock may be wrong. */
export function newCertificateWindow(now: Date): { notBefore: Date; notAfter: Date } {
  return certificateWindow(now, settings().ECP_CERTIFICATE_DAYS);
}

/** An authority's word for a certificate. */
export interface Vouched {
  identity: Identity;
  /** When the first certificate of its path ends. */
  notAfter: Date;
  /** Ties the identity to an account and its key, as part of the change that stores that key. */
  bind(queries: Queries, userId: string, keyId: string): Promise<void>;
}

/** A key that may join an account. */
export interface NewKey extends Pick<Certificate, "publicKey" | "pem" | "notBefore" | "notAfter"> {
  vouched?: Vouched;
  passkey?: Partial<Prisma.KeyCreateManyInput> & { credentialId: string };
}

export type Admitted = Certificate & NewKey;

/** A key of either kind. `sponsorId` is the issued key behind the sign-in that adds a passkey. */
export async function verifyNewKey(
  form: AnyEnrolment,
  username: string,
  context: Context,
  sponsorId: string | null = null,
): Promise<NewKey> {
  if ("certificate" in form) return verifyEnrolment(form, username, context.now);
  if (!sponsorId) requireSelfSignedAllowed();
  const key = await (await loadPasskeys()).verifyNewPasskey(form, context);
  return { ...key, passkey: key.passkey && { ...key.passkey, sponsorId } };
}

export function verifyEnrolment(
  enrolment: Enrolment,
  username: string,
  now: Date,
): Promise<Admitted> {
  return verifyCertificate(enrolment.certificate, enrolment, username, now);
}

/**
 * Checks that a certificate is an authority's or names the account and, given a proof, that the
 * sender has its key. A certificate is public, so without a proof it gives no identity.
 */
export async function verifyCertificate(
  file: Uint8Array | string,
  proof: Proof | null,
  username: string,
  now: Date,
): Promise<Admitted> {
  const nonce = proof ? await consumeNonce(proof.nonce_id, now) : "";
  const certificate = await readCertificate(file);
  if (proof) await checkHolder(certificate.publicKey, nonce, proof.signature);
  const vouched = proof && (await (await features.voucher?.())?.vouch(certificate, now));
  if (!vouched) {
    requireSelfSignedAllowed();
    checkCertificate(certificate, { username, now });
  }
  return vouched ? { ...certificate, notAfter: vouched.notAfter, vouched } : certificate;
}

type KeyColumns = Pick<Key, "fingerprint" | "spki" | "certificate" | "notBefore" | "notAfter">;

export function keyColumns({ publicKey, pem, notBefore, notAfter }: NewKey): KeyColumns {
  const { fingerprint, spki } = publicKey;
  return { fingerprint, spki, certificate: pem, notBefore, notAfter };
}

/** The account's row for this certificate's key, if it has one. Refuses a revoked key. */
export async function findEnrolledKey(
  queries: Queries,
  userId: string,
  { publicKey: { fingerprint } }: NewKey,
): Promise<{ id: string } | null> {
  const key = await queries.key.findUnique({
    where: { userId_fingerprint: { userId, fingerprint } },
    select: { id: true, revokedAt: true },
  });
  if (key?.revokedAt) throw new ECPAuthError("key_revoked");
  return key;
}

export type StoredKey = Pick<Key, "id" | "name" | "fingerprint">;

/** Stores a key, or a new certificate for one that the account has, which keeps its name. */
export async function storeKey(
  queries: Queries,
  userId: string,
  key: NewKey,
  ifNew: { name: string; createdAt: Date; isSwapped?: boolean },
): Promise<StoredKey> {
  const columns = keyColumns(key);
  const leaked = { fingerprint: columns.fingerprint, isCompromised: true };
  if (await queries.knownCertificate.count({ where: leaked })) {
    throw new ECPAuthError("certificate_revoked");
  }
  if (key.vouched) await endLapsedSessions(queries, userId, ifNew.createdAt);
  const { id, name, issued, credentialId } = await queries.key.upsert({
    where: { userId_fingerprint: { userId, fingerprint: columns.fingerprint } },
    create: { ...columns, ...key.passkey, ...ifNew, userId },
    update: columns,
    select: { id: true, name: true, credentialId: true, issued: { select: { authority: true } } },
  });
  if (credentialId !== (key.passkey?.credentialId ?? null))
    throw new ECPAuthError("key_already_added");
  // It would otherwise slip out from under its authority's revocation.
  if (issued && issued.authority !== key.vouched?.identity.authority) {
    throw new ECPAuthError("untrusted_certificate", phrase("reasons.sameAuthority", issued));
  }
  await key.vouched?.bind(queries, userId, id);
  return { id, name, fingerprint: columns.fingerprint };
}

/** Makes this the account's only key. It may be one that it had, whose certificate ran out. */
export async function enrolOnlyKey(
  queries: Queries,
  userId: string,
  certificate: NewKey,
  now: Date,
): Promise<StoredKey> {
  // A key that a cookie swapped out was not given up by its owner, who may have no other.
  await queries.key.updateMany({
    where: { userId, fingerprint: certificate.publicKey.fingerprint, isSwapped: true },
    data: { revokedAt: null, isSwapped: false },
  });
  if (!certificate.passkey) {
    await queries.user.update({ where: { id: userId }, data: { isPasskeyOnly: false } });
  }
  await findEnrolledKey(queries, userId, certificate);
  const ifNew = { name: "Recovered key", createdAt: now };
  const key = await storeKey(queries, userId, certificate, ifNew);
  await queries.key.updateMany({
    where: { userId, id: { not: key.id }, revokedAt: null },
    data: { revokedAt: now, isSwapped: false },
  });
  return key;
}
