// OCSP: asking, and keeping the answers.
import "server-only";
import type { Link } from "@/lib/keys/pki/describe-link";
import { MAX_OCSP_ANSWER_BYTES } from "@/lib/keys/pki/limits";
import { createOcspRequest, readOcspAnswer, type OcspAnswer } from "@/lib/keys/pki/ocsp";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { database } from "../database";
import type { CertificateAuthority } from "../generated/client";
import { log } from "../log";
import { assess } from "./assess";
import { describeProblem, fetchBytes } from "./fetch-bytes";

const LIMITS = { maxBytes: MAX_OCSP_ANSWER_BYTES, seconds: 5 };
/** An answer may hold for days, and a revocation should not wait that long. */
const ASK_AGAIN_SECONDS = 10 * 60;

/** Asks about the links that are due. Gives false if none of them got an answer. */
export async function askResponders(
  authority: CertificateAuthority,
  links: Link[],
  now: Date,
): Promise<boolean> {
  if (authority.ocspUrls.length === 0) return true;
  const judge = await assess(database(), authority, links, now);
  const distinct = new Map(links.map((link) => [link.id, link]));
  const due = [...distinct.values()].filter((link) => !isBefore(now, judge([link]).checkAt));
  if (due.length === 0) return true;

  const { name } = authority;
  const problems = await Promise.all(due.map((link) => ask(authority, link, now)));
  const responderProblem = problems.find(Boolean) ?? null;
  if (responderProblem) log("warn", "ocsp_failed", { authority: name, cause: responderProblem });
  await database().certificateAuthority.updateMany({ where: { name }, data: { responderProblem } });
  return problems.includes(null);
}

/** Tries each responder until one answers. Gives what went wrong if none does. */
async function ask(
  { name, ocspUrls }: CertificateAuthority,
  link: Link,
  now: Date,
): Promise<string | null> {
  const problems: string[] = [];
  for (const url of ocspUrls) {
    try {
      const { body, nonce } = createOcspRequest(link);
      const headers = { "content-type": "application/ocsp-request" };
      const bytes = await fetchBytes(url, LIMITS, { method: "POST", headers, body });
      await storeAnswer(name, link, await readOcspAnswer(bytes, link, nonce, now), now);
      return null;
    } catch (error) {
      problems.push(describeProblem(url, error));
    }
  }
  return problems.join(" ");
}

/** An older answer never replaces a newer one, and none replaces a revocation. */
async function storeAnswer(
  name: string,
  { id }: Link,
  { status, thisUpdate, currentUntil }: OcspAnswer,
  now: Date,
): Promise<void> {
  const checkAt = new Date(Math.min(+currentUntil, +addSeconds(now, ASK_AGAIN_SECONDS)));
  await database().$executeRaw`
    INSERT INTO ocsp_answers AS old (authority, link_id, status, this_update, current_until, check_at)
    SELECT name, ${id}, ${status}, ${thisUpdate}, ${currentUntil}, ${checkAt}
    FROM certificate_authorities WHERE name = ${name} FOR KEY SHARE
    ON CONFLICT (authority, link_id) DO UPDATE SET
      status = excluded.status, this_update = excluded.this_update,
      current_until = excluded.current_until, check_at = excluded.check_at
    WHERE old.status <> 'revoked'
      AND (old.this_update <= excluded.this_update OR excluded.status = 'revoked')`;
}
