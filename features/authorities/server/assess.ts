// What the stored lists and answers say of a path. Nothing here asks the network.
import { X509Certificate } from "node:crypto";
import { toHex } from "@/lib/keys/bytes";
import { isBefore } from "@/lib/protocol/time";
import type { Queries } from "@/lib/server/database";
import type { CertificateAuthority } from "@/lib/server/generated/client";
import { readCertificateFields } from "../pki/certificate-fields";
import { decode } from "../pki/der-reader";
import { covers, listedStatus, type EntryStatus } from "../pki/revocation-status";
import type { Link } from "../pki/scopes";
import { findSameKeys, FOREVER } from "./memory";

export type Standing = "good" | "held" | "revoked";

export interface Verdict {
  standing: Standing;
  /** When the word on it lapses. */
  currentUntil: Date;
  /** When to ask again, which for a responder is sooner. */
  checkAt: Date;
}

export const NEVER = new Date(0);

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
  const { name } = authority;
  const serial = { in: distinct(links.map((link) => link.serial)) };
  const scopes = { hasSome: distinct(links.flatMap((link) => link.scopes)) };
  const lists = await queries.revocationList.findMany({
    where: { scopes, state: { in: ["live", "past"] } },
  });
  const entries = await queries.revocationEntry.findMany({
    where: { listId: { in: lists.map(({ id }) => id) }, serial },
  });
  // After the entries, since those of a past list may be on their way here.
  const remembered = await queries.revocation.findMany({ where: { serial, scopes } });
  const answers = await queries.ocspAnswer.findMany({
    where: { authority: name, linkId: { in: distinct(links.map((link) => link.id)) } },
  });
  const leaked = (await findSameKeys(queries, links)).filter((it) => it.isCompromised);
  const listed = new Map(entries.map((it) => [`${it.listId} ${it.serial}`, it.status]));
  const givenKeys = readGivenKeys(authority);

  function judge(link: Link): Verdict {
    const entryIn = (list: { id: number }): EntryStatus | undefined =>
      listed.get(`${list.id} ${link.serial}`) as EntryStatus | undefined;
    // Any list may bar. Only the authority's live ones vouch, and not for a key that a user brought.
    const vouching = givenKeys.includes(link.ocsp.issuerSpki)
      ? lists.filter((list) => list.authority === name && list.state === "live")
      : [];
    const answer = answers.find(({ linkId }) => linkId === link.id);
    const words = [
      ...lists.map((list) => ({ ...list, status: entryIn(list) ?? "removed" })),
      ...remembered.filter((it) => it.serial === link.serial),
    ].filter((word) => covers(word, link.scopes));
    const { status, currentUntil } = listedStatus(link.scopes, vouching, entryIn, [
      ...words,
      ...(answer ? [{ ...answer, scopes: [], number: null }] : []),
    ]);
    const standing = leaked.some(({ of }) => of === link.id) ? "revoked" : status;

    if (!checksRevocation(authority)) {
      // Nothing could ever lift a hold.
      const known = standing === "revoked" ? standing : "good";
      return { standing: known, currentUntil: FOREVER, checkAt: FOREVER };
    }
    const listEnd = currentUntil ?? NEVER;
    // A current list is enough, unless the responder has to lift a hold of its own.
    if (!answer || (isBefore(now, listEnd) && [standing, answer.status].includes("good"))) {
      return { standing, currentUntil: listEnd, checkAt: listEnd };
    }
    const answerEnd = answer.status === "good" ? answer.currentUntil : NEVER;
    const latest = new Date(Math.max(+listEnd, +answerEnd));
    return { standing, currentUntil: latest, checkAt: answer.checkAt };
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

function distinct(values: string[]): string[] {
  return [...new Set(values)];
}

/** Without @peculiar/x509, which a sign-in does not load. */
function readGivenKeys({ certificate, intermediates }: CertificateAuthority): string[] {
  return [certificate, ...intermediates].map((pem) => {
    const bytes = new Uint8Array(new X509Certificate(pem).raw);
    return toHex(readCertificateFields(decode(bytes)).spki);
  });
}
