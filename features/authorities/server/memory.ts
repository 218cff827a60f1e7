// What the site keeps of revocations, whatever becomes of the lists and answers that told of them.
import { createHash, X509Certificate } from "node:crypto";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { database, queryRows, type Queries } from "@/lib/server/database";
import { Prisma, type CertificateAuthority } from "@/lib/server/generated/client";
import type { OcspAnswer } from "../pki/ocsp";
import type { PathCertificate } from "../pki/path-certificate";
import type { Link } from "../pki/scopes";

/** A list may name a certificate once more after its end (RFC 5280, 3.3). */
const KEPT_AFTER_END_SECONDS = 30 * SECONDS_PER_DAY;
export const FOREVER = new Date("9999-01-01");

/** `words` gives serial, status, compromise, scopes, number, this_update and expires_at. */
export function keepRevocations(words: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`
    INSERT INTO revocations AS old
      (serial, status, compromise, scopes, number, this_update, expires_at, series)
    SELECT *, encode(sha256(convert_to(array_to_string(scopes, ','), 'UTF8')), 'hex')
    FROM (${words}) words
    ON CONFLICT (serial, series, status) DO UPDATE SET
      compromise = greatest(old.compromise, excluded.compromise),
      number = greatest(old.number::numeric, excluded.number::numeric),
      this_update = greatest(old.this_update, excluded.this_update),
      expires_at = greatest(old.expires_at, excluded.expires_at)`;
}

export async function keepRevokedAnswer(
  link: Link,
  answer: OcspAnswer,
  until: Date,
): Promise<void> {
  await queryRows`${keepRevocations(Prisma.sql`
    SELECT ${link.serial}, 'revoked', ${answer.compromise ?? null}, ${link.scopes}::text[] AS scopes,
      NULL, ${answer.thisUpdate}::timestamp, ${until}::timestamp`)}`;
}

/** Only once the holder has proved to have the key, so that nobody can have another's barred. */
export async function keepCertificates(
  path: PathCertificate[],
  links: Link[],
  fingerprint: string,
): Promise<void> {
  const data = links.map((link, index) => {
    const { spki, notAfter } = path[index]!;
    return {
      fingerprint: index === 0 ? fingerprint : createHash("sha256").update(spki).digest("hex"),
      kind: index === 0 ? "key" : "CA",
      linkId: link.id,
      link: link as unknown as Prisma.JsonObject,
      expiresAt: new Date(Math.min(+addSeconds(notAfter, KEPT_AFTER_END_SECONDS), +FOREVER)),
    };
  });
  await database().knownCertificate.createMany({ data, skipDuplicates: true });
  await noteCompromises(links);
}

/** Marks the known certificates, or only these, that were revoked because their key has leaked. */
export async function noteCompromises(links?: Link[]): Promise<void> {
  const only = links ? Prisma.sql`AND link_id = ANY(${links.map(({ id }) => id)})` : Prisma.empty;
  await queryRows`
    UPDATE known_certificates c SET is_compromised = true
    WHERE NOT is_compromised ${only} AND EXISTS (
      SELECT FROM (
        SELECT serial, compromise, scopes FROM revocations
        UNION ALL
        SELECT serial, compromise, scopes FROM revocation_entries
        JOIN revocation_lists l ON l.id = list_id AND l.state IN ('live', 'past')) said
      WHERE said.serial = c.link ->> 'serial' AND compromise IN ('key', c.kind)
        AND jsonb_exists_any(c.link -> 'scopes', said.scopes))`;
}

/** Each known certificate that is for the same key as one of `links`, whose id is in `of`. */
export function findSameKeys(
  queries: Queries,
  links: Link[],
): Promise<{ of: string; link: Link; isCompromised: boolean }[]> {
  return queries.$queryRaw`
    SELECT own.link_id AS of, other.link, other.is_compromised AS "isCompromised"
    FROM known_certificates own JOIN known_certificates other USING (fingerprint)
    WHERE own.link_id = ANY(${links.map(({ id }) => id)})`;
}

/** Nothing that an authority issued is valid after its own certificate's end. */
export function endOf({ certificate }: Pick<CertificateAuthority, "certificate">): Date {
  return new Date(new X509Certificate(certificate).validTo);
}
