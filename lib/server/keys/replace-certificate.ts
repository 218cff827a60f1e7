import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import type { Proof } from "@/lib/protocol/schemas";
import { changeAccount } from "../accounts/change-account";
import { checkAccess } from "../sign-in/access";
import { hasPasskey } from "../sign-in/passkey-rules";
import type { Session } from "../sign-in/sessions";
import { findEnrolledKey, storeKey, verifyCertificate } from "./enrolment";

/** Replaces the certificate that this sign-in used, with one for the same key or for another. */
export async function replaceCertificate(
  session: Session,
  file: Uint8Array | string,
  proof: Proof | null,
): Promise<void> {
  const { user, keyId } = session;
  const { now } = session.context;
  const certificate = await verifyCertificate(file, proof, user.username, now);

  await changeAccount(session, async (queries, record) => {
    const old = await queries.key.findUnique({
      where: { id: keyId },
      select: { name: true, credentialId: true, issued: { select: { keyId: true } } },
    });
    if (!old) throw new ECPAuthError("not_found");
    if (old.credentialId) {
      throw new ECPAuthError("invalid_request", phrase("passkeys.notReplaceable"));
    }
    const enrolled = await findEnrolledKey(queries, user.id, certificate);
    if (enrolled && enrolled.id !== keyId) throw new ECPAuthError("key_already_added");
    // Another key is a key added and a key revoked, each of which takes the passkey.
    if (!enrolled && (await hasPasskey(user.id, now, queries))) {
      checkAccess(session, { fresh: true, passkey: true });
    }
    const ifNew = { name: old.name, createdAt: now, isSwapped: true };
    const key = await storeKey(queries, user.id, certificate, ifNew);
    const { id } = key;

    if (id !== keyId) {
      // This sign-in moves to the new key, and the old key's other sign-ins end.
      await queries.session.update({ where: { id: session.id }, data: { keyId: id } });
      await queries.session.deleteMany({ where: { keyId } });
      await queries.key.updateMany({ where: { sponsorId: keyId }, data: { sponsorId: id } });
      // An issued key that was only forgotten could come back as a renewal.
      const data = { revokedAt: now, isSwapped: true };
      if (old.issued) await queries.key.update({ where: { id: keyId }, data });
      else await queries.key.delete({ where: { id: keyId } });
    }
    record("certificate_replaced", old.name, { key });
  });
}
