// What the stored lists and answers say of a path. Nothing here asks the network.
import "server-only";
import type { Link } from "@/lib/keys/pki/describe-link";
import { listedStatus, type EntryStatus } from "@/lib/keys/pki/revocation-status";
import { isBefore } from "@/lib/protocol/time";
import type { Queries } from "../database";
import type { CertificateAuthority } from "../generated/client";

export type Standing = "good" | "held" | "revoked";

export interface Verdict {
  standing: Standing;
  /** When the word on it lapses. */
  currentUntil: Date;
  /** When to ask again, which for a responder is sooner. */
  checkAt: Date;
}

export const NEVER = new Date(0);
const FOREVER = new Date("9999-01-01");

export function checksRevocation({ crlUrls, ocspUrls }: CertificateAuthority): boolean {
  return crlUrls.length + ocspUrls.length > 0;
}

/** Reads all that bears on these links at once, and gives a function that judges any of them. */
export async function assess(
  queries: Queries,
  authority: CertificateAuthority,
  links: Link[],
  now: Date,
): Promise<(path: Link[]) => Verdict> {
  if (!checksRevocation(authority)) {
    return () => ({ standing: "good", currentUntil: FOREVER, checkAt: FOREVER });
  }
  const { name } = authority;
  const lists = await queries.revocationList.findMany({
    where: { authority: name, state: "live" },
  });
  const entries = await queries.revocationEntry.findMany({
    where: { listId: { in: lists.map(({ id }) => id) }, serial: { in: distinct(links, "serial") } },
  });
  const answers = await queries.ocspAnswer.findMany({
    where: { authority: name, linkId: { in: distinct(links, "id") } },
  });
  const listed = new Map(entries.map((it) => [`${it.listId} ${it.serial}`, it.status]));
  const answered = new Map(answers.map((it) => [it.linkId, it]));

  function judge({ id, serial, scopes }: Link): Verdict {
    const entryIn = (list: { id: number }): EntryStatus | undefined =>
      listed.get(`${list.id} ${serial}`) as EntryStatus | undefined;
    const byList = listedStatus(scopes, lists, entryIn);
    const listEnd = byList.currentUntil ?? NEVER;
    const answer = answered.get(id);
    // A current list is enough, unless the responder knows of a revocation that it lacks.
    if (!answer || (isBefore(now, listEnd) && answer.status !== "revoked")) {
      return { standing: byList.status, currentUntil: listEnd, checkAt: listEnd };
    }
    return {
      standing: worst([byList.status, answer.status]),
      currentUntil: new Date(Math.max(+listEnd, +answer.currentUntil)),
      checkAt: answer.checkAt,
    };
  }

  return (path) => {
    const verdicts = path.map(judge);
    const earliest = (time: "currentUntil" | "checkAt"): Date =>
      new Date(Math.min(...verdicts.map((it) => +it[time])));
    return {
      standing: worst(verdicts.map(({ standing }) => standing)),
      currentUntil: earliest("currentUntil"),
      checkAt: earliest("checkAt"),
    };
  };
}

function worst(statuses: string[]): Standing {
  if (statuses.every((it) => it === "good")) return "good";
  return statuses.includes("revoked") ? "revoked" : "held";
}

function distinct(links: Link[], field: "id" | "serial"): string[] {
  return [...new Set(links.map((link) => link[field]))];
}
