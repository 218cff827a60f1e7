// Brings an authority's lists, answers and verdicts up to date. No sign-in waits for it.
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { database } from "@/lib/server/database";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { log } from "@/lib/server/log";
import { sessionCutoffs } from "@/lib/server/sign-in/sessions";
import { NEVER } from "./assess";
import { deleteDeadLists } from "./list-entries";
import { describeProblem, startRound } from "./responders";
import { linksOf, updateAllStandings, updateStandings } from "./standing";

const MAX_WAIT_SECONDS = 60 * 60;
const MIN_WAIT_SECONDS = 10;
const RETRY_SECONDS = 60;
/** After this, another instance takes over a refresh that has not ended. */
export const LEASE_SECONDS = 10 * 60;
const KEYS_ASKED_AT_ONCE = 8;

/** Refreshes what is due, unless another instance has begun to. Says if there is any authority. */
export async function refreshDue(now: Date): Promise<boolean> {
  const authorities = await database().certificateAuthority.findMany();
  await forEachAuthority(authorities, async (authority) => {
    const claim = async (due: "listsDueAt" | "answersDueAt", seconds: number): Promise<boolean> => {
      if (isBefore(now, authority[due])) return false;
      const { count } = await database().certificateAuthority.updateMany({
        where: { name: authority.name, [due]: { lte: now } },
        data: { [due]: addSeconds(now, seconds) },
      });
      return count > 0;
    };
    if (await claim("listsDueAt", LEASE_SECONDS)) await refreshLists(authority, now);
    if (authority.ocspUrls.length > 0 && (await claim("answersDueAt", RETRY_SECONDS))) {
      await refreshAnswers(authority, now);
    }
  });
  return authorities.length > 0;
}

/** In turn, for memory's sake. An error waits for the end, so that it costs the others nothing. */
export async function forEachAuthority(
  authorities: CertificateAuthority[],
  work: (authority: CertificateAuthority) => Promise<void>,
): Promise<void> {
  const errors: unknown[] = [];
  for (const authority of authorities) await work(authority).catch((error) => errors.push(error));
  if (errors.length > 0) throw errors[0];
}

/** Refreshes all, due or not, and sets cached answers aside. Gives the URLs' failures. */
export async function refreshNow(
  authority: CertificateAuthority,
  now: Date,
  { hasNewUrls = false } = {},
): Promise<string[]> {
  const where = { authority: authority.name };
  await database().ocspAnswer.updateMany({ where, data: { checkAt: NEVER } });
  const failures = await refreshLists(authority, now, hasNewUrls);
  if (authority.ocspUrls.length > 0) await refreshAnswers(authority, now);
  return failures;
}

async function refreshLists(
  authority: CertificateAuthority,
  now: Date,
  hasNewUrls = false,
): Promise<string[]> {
  const { name, crlUrls } = authority;
  // It brings the X.509 library, which a sign-in has no use for.
  const { findGaps, loadList, retireLists } = await import("./lists");
  const failures: string[] = [];
  const loaded: number[] = [];
  const waits = [MAX_WAIT_SECONDS];
  for (const url of crlUrls) {
    try {
      const { id, nextUpdate } = await loadList(authority, url, now);
      loaded.push(id);
      const secondsLeft = (+nextUpdate - +now) / 1000;
      // Halfway to its end, so that there is time to try again.
      waits.push(secondsLeft > 0 ? Math.max(secondsLeft / 2, MIN_WAIT_SECONDS) : RETRY_SECONDS);
    } catch (error) {
      failures.push(describeProblem(url, error));
      waits.push(RETRY_SECONDS);
      log("warn", "crl_failed", { authority: name, cause: failures.at(-1) });
    }
  }
  // A list that no URL gives any more would run out, and then count as a failure for ever.
  const others = { authority: name, id: { notIn: loaded }, createdAt: { lte: now } };
  if (hasNewUrls && failures.length === 0) await retireLists(database(), others);
  await updateAllStandings(name, now);

  const listsDueAt = addSeconds(now, Math.min(...waits));
  const listProblems = [...failures, ...(await findGaps(authority))];
  const data = { listsDueAt, refreshedAt: now, listProblems };
  await database().certificateAuthority.updateMany({ where: { name }, data });
  await deleteDeadLists(now);
  return failures;
}

/** A responder tells nobody of a revocation, so the keys of all who are signed in are asked about. */
async function refreshAnswers(authority: CertificateAuthority, now: Date): Promise<void> {
  const { name } = authority;
  const sessions = { some: { lastSeenAt: { gt: sessionCutoffs(now).seenAfter } } };
  const key = { revokedAt: null, notAfter: { gte: now }, user: { sessions } };
  const keys = await database().issuedKey.findMany({
    where: { authority: name, standing: "good", checkAt: { lte: now }, key },
    select: { keyId: true, links: true },
  });
  const round = startRound(authority, now);
  while (keys.length > 0) {
    const batch = keys.splice(0, KEYS_ASKED_AT_ONCE);
    await round.ask(batch.flatMap(linksOf));
    await updateStandings(name, { in: batch.map(({ keyId }) => keyId) }, now);
  }
  await round.end();
}
