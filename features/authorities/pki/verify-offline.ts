import { toHex } from "@/lib/keys/bytes";
import { ECPAuthError } from "@/lib/protocol/errors";
import { isBefore } from "@/lib/protocol/time";
import type { PathCertificate } from "./path-certificate";
import { certificateRefusal, formatTime } from "./refusals";
import { listRefusal, readRevocationList } from "./revocation-list";
import { splitListFile } from "./revocation-list-file";
import * as words from "./revocation-status";
import { certificateScopes, describeLinks, type Link } from "./scopes";
import { findValidPaths, firstThatPasses, type PathQuestion } from "./validate-path";

export interface OfflineQuestion extends PathQuestion {
  /** Files of revocation lists. With none, revocation is not checked. */
  lists: Uint8Array[];
  /** Intermediates that came with the leaf. Only its own key's list vouches for what one issued. */
  uploaded?: PathCertificate[];
}

/** A list, with only its entries for the path at hand. */
interface Extract extends words.ListHeader {
  found: Map<string, words.Entry>;
}

/** What the lists say of one certificate of a path. */
interface Finding {
  certificate: PathCertificate;
  isCompromised: boolean;
  revocation: string | null;
  lack: string | null;
}

const REVOCATIONS = { good: null, held: "is revoked for now (on hold)", revoked: "was revoked" };

/** A valid path in which, given any list, each certificate but the anchor has a current one. */
export async function verifyCertificateOffline(
  question: OfflineQuestion,
): Promise<PathCertificate[]> {
  const intermediates = [...question.intermediates, ...(question.uploaded ?? [])];
  const paths = await findValidPaths({ ...question, intermediates });
  const findings = new Map<PathCertificate[], Finding[]>();
  if (question.lists.length > 0) {
    for (const path of paths) findings.set(path, await examine(path, question));
  }
  const leaked = [...findings.values()].flat().filter((it) => it.isCompromised);

  return firstThatPasses(paths, (path) => {
    const found = findings.get(path) ?? [];
    for (const { certificate, revocation } of found) {
      const isLeaked = leaked.some((it) => hasSameKey(it.certificate, certificate));
      const fault = revocation ?? (isLeaked && "has a key that was revoked as compromised");
      if (fault) throw certificateRefusal(certificate, fault, "certificate_revoked");
    }
    // Only now, since a revocation further up is the more telling cause.
    const lack = found.find((it) => it.lack)?.lack;
    if (lack) throw new ECPAuthError("revocation_unavailable", lack);
  });
}

async function examine(path: PathCertificate[], question: OfflineQuestion): Promise<Finding[]> {
  const { lists, now, anchors, intermediates } = question;
  const { extracts, unusable } = await readLists(path, lists, now);

  async function examineLink({ scopes, serial }: Link, index: number): Promise<Finding> {
    const [certificate, issuer] = path.slice(index) as [PathCertificate, PathCertificate];
    const entryIn = ({ found }: Extract): words.EntryStatus | undefined =>
      found.get(serial)?.status;
    const isGiven = [...anchors, ...intermediates].some((it) => hasSameKey(it, issuer));
    const vouching = isGiven ? scopes : await certificateScopes(certificate, [issuer]);
    const { status } = words.listedStatus(scopes, extracts, entryIn);
    const { currentUntil } = words.listedStatus(vouching, extracts, entryIn);
    const reasons = extracts
      .filter((list) => words.covers(list, scopes))
      .map(({ found }) => found.get(serial)?.compromise);

    const why = currentUntil
      ? `its list expired on ${formatTime(currentUntil)}`
      : `no complete list of "${certificate.issuer}" covers it`;
    const lack = `The certificate "${certificate.subject}" has no current revocation list: ${why}.`;
    return {
      certificate,
      isCompromised: reasons.includes("key") || (index > 0 && reasons.includes("CA")),
      revocation: REVOCATIONS[status],
      lack: currentUntil && isBefore(now, currentUntil) ? null : [lack, ...unusable].join(" "),
    };
  }
  return Promise.all((await describeLinks(path)).map(examineLink));
}

function hasSameKey(a: PathCertificate, b: PathCertificate): boolean {
  return toHex(a.spki) === toHex(b.spki);
}

async function readLists(
  path: PathCertificate[],
  files: Uint8Array[],
  now: Date,
): Promise<{ extracts: Extract[]; unusable: string[] }> {
  const extracts: Extract[] = [];
  const unusable: string[] = [];
  const setAside = (error: unknown): void => {
    unusable.push((error instanceof ECPAuthError ? error : listRefusal(undefined, error)).message);
  };
  for (const file of files) {
    try {
      for (const list of splitListFile(file)) {
        await extract(list, path, now).then((read) => extracts.push(read), setAside);
      }
    } catch (fault) {
      setAside(fault);
    }
  }
  return { extracts, unusable };
}

async function extract(file: Uint8Array, path: PathCertificate[], now: Date): Promise<Extract> {
  const list = await readRevocationList(file, path.slice(1), now);
  const serials = new Set(path.map(({ serial }) => serial));
  const found = new Map<string, words.Entry>();
  for (const entry of list.entries()) {
    if (!serials.has(entry.serial)) continue;
    const other = found.get(entry.serial);
    if (!other || words.severityOf(entry) > words.severityOf(other)) found.set(entry.serial, entry);
  }
  return { ...list, found };
}
