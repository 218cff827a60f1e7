// OCSP: asking, and keeping the answers.
import { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { database } from "@/lib/server/database";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { log } from "@/lib/server/log";
import { fetchBytes, FetchFailure } from "@/lib/server/outbound/fetch-bytes";
import { MAX_OCSP_ANSWER_BYTES } from "../pki/limits";
import { createOcspRequest, readOcspAnswer, refusesNonce, type OcspAnswer } from "../pki/ocsp";
import type { Link } from "../pki/scopes";
import { assess, type Standing } from "./assess";
import { endOf, findSameKeys, keepRevokedAnswer, noteCompromises } from "./memory";
import { updateAllStandings } from "./standing";

const LIMITS = { maxBytes: MAX_OCSP_ANSWER_BYTES, seconds: 5 };
/** An answer may hold for days, and a revocation should not wait that long. */
const ASK_AGAIN_SECONDS = 10 * 60;
/** A responder that hangs this often in a row, for one issuer, is left out of the round. */
const MAX_HANGS = 16;

/** Any number of questions, which share what they learn of responders that are down. */
export interface Round {
  /** Asks about the links that are due, and about their keys' other certificates. */
  ask(links: Link[]): Promise<void>;
  /** Acts on the answers, and tells the operator of a problem. Gives false if there was one. */
  end(): Promise<boolean>;
}

/** Asks about the links that are due. Gives false if one of them got no answer. */
export async function askResponders(
  authority: CertificateAuthority,
  links: Link[],
  now: Date,
): Promise<boolean> {
  if (authority.ocspUrls.length === 0) return true;
  const round = startRound(authority, now);
  await round.ask(links);
  return round.end();
}

export function startRound(authority: CertificateAuthority, now: Date): Round {
  const { name, ocspUrls } = authority;
  const problems: (string | null)[] = [];
  const hangs = new Map<string, number>();
  let hasBadNews = false;

  async function ask(own: Link[]): Promise<void> {
    const sameKeys = (await findSameKeys(database(), own)).map(({ link }) => link);
    const links = [...new Map([...sameKeys, ...own].map((link) => [link.id, link])).values()];
    const judge = await assess(database(), authority, links, now);
    const due = links.filter((link) => !isBefore(now, judge([link]).checkAt));
    await Promise.all(
      due.map(async (link) => {
        const problem = await askEach(link, judge([link]).standing);
        // Responders forget certificates that have ended, so the others' problems are none.
        if (own.includes(link)) problems.push(problem);
      }),
    );
  }

  /** Tries each responder until one answers. Gives what went wrong if none does. */
  async function askEach(link: Link, known: Standing): Promise<string | null> {
    const failures: string[] = [];
    for (const url of ocspUrls) {
      const pair = `${url} ${link.ocsp.issuerKeyHash}`;
      if ((hangs.get(pair) ?? 0) >= MAX_HANGS) continue;
      const start = performance.now();
      try {
        const answer = await fetchAnswer(url, link, now);
        await storeAnswer(authority, link, answer, now);
        if (answer.status !== "good" && answer.status !== known) hasBadNews = true;
        // Another responder may know that an old hold was lifted.
        if (answer.status !== "held" || isBefore(now, answer.currentUntil)) return null;
      } catch (error) {
        failures.push(describeProblem(url, error));
      } finally {
        const hasHung = performance.now() - start > LIMITS.seconds * 500;
        hangs.set(pair, hasHung ? (hangs.get(pair) ?? 0) + 1 : 0);
      }
    }
    return failures.join(" ") || null;
  }

  async function end(): Promise<boolean> {
    if (hasBadNews) await updateAllStandings(name, now);
    if (problems.length === 0) return true;
    const responderProblem = problems.find(Boolean) ?? null;
    if (responderProblem) log("warn", "ocsp_failed", { authority: name, cause: responderProblem });
    const data = { responderProblem };
    await database().certificateAuthority.updateMany({ where: { name }, data });
    return responderProblem === null;
  }

  return { ask, end };
}

/** For the operator. Any other error is not the URL's fault, and is thrown on. */
export function describeProblem(url: string, error: unknown): string {
  if (!(error instanceof ECPAuthError || error instanceof FetchFailure)) throw error;
  return `${url}: ${error.message}`;
}

async function fetchAnswer(url: string, link: Link, now: Date): Promise<OcspAnswer> {
  const { body, bare, nonce } = createOcspRequest(link);
  async function ask(send: (request: Uint8Array) => Promise<Uint8Array>): Promise<Uint8Array> {
    const bytes = await send(body);
    return refusesNonce(bytes) ? send(bare) : bytes;
  }

  const posted = await ask((request) => post(url, request)).catch((error: unknown) => {
    if (error instanceof FetchFailure && error.cause !== "too slow") return error;
    throw error;
  });
  // Some responders take only GET. If that fails too, it is the POST's failure that is told.
  const got = isAnswer(posted) ? posted : await ask((it) => get(url, it)).catch(() => posted);
  const bytes = isAnswer(got) ? got : posted;
  if (bytes instanceof FetchFailure) throw bytes;
  return readOcspAnswer(bytes, link, nonce, now);
}

/** Whether it is DER, and does not refuse the request itself. */
function isAnswer(bytes: Uint8Array | FetchFailure): boolean {
  return bytes instanceof Uint8Array && bytes[0] === 0x30 && !refusesNonce(bytes);
}

function post(url: string, body: Uint8Array): Promise<Uint8Array> {
  const headers = { "content-type": "application/ocsp-request" };
  return fetchBytes(url, LIMITS, { method: "POST", headers, body });
}

/** RFC 6960, A.1. */
function get(url: string, request: Uint8Array): Promise<Uint8Array> {
  const encoded = encodeURIComponent(Buffer.from(request).toString("base64"));
  const address = new URL(url);
  address.pathname = address.pathname.replace(/\/?$/, `/${encoded}`);
  return fetchBytes(address.href, LIMITS);
}

/** An older answer never replaces a newer one, and none replaces a revocation. */
async function storeAnswer(
  authority: CertificateAuthority,
  link: Link,
  answer: OcspAnswer,
  now: Date,
): Promise<void> {
  const { status, thisUpdate, currentUntil } = answer;
  if (status === "revoked") await keepRevokedAnswer(link, answer, endOf(authority));
  if (answer.compromise) await noteCompromises([link]);
  const checkAt = new Date(Math.min(+currentUntil, +addSeconds(now, ASK_AGAIN_SECONDS)));
  await database().$executeRaw`
    INSERT INTO ocsp_answers AS old (authority, link_id, status, this_update, current_until, check_at)
    SELECT name, ${link.id}, ${status}, ${thisUpdate}, ${currentUntil}, ${checkAt}
    FROM certificate_authorities WHERE name = ${authority.name} FOR KEY SHARE
    ON CONFLICT (authority, link_id) DO UPDATE SET
      status = excluded.status, this_update = excluded.this_update,
      current_until = excluded.current_until, check_at = excluded.check_at
    WHERE old.status <> 'revoked'
      AND (old.this_update <= excluded.this_update OR excluded.status = 'revoked')`;
}
