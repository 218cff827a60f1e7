import { ECPAuthError } from "../../protocol/errors";
import { isBefore } from "../../protocol/time";
import { describeLinks } from "./describe-link";
import type { PathCertificate } from "./path-certificate";
import { certificateRefusal, formatTime } from "./refusals";
import { listRefusal, readRevocationList } from "./revocation-list";
import { splitListFile } from "./revocation-list-file";
import { type EntryStatus, listedStatus, type ListHeader } from "./revocation-status";
import { type PathQuestion, validatePath } from "./validate-path";

export interface OfflineQuestion extends Omit<PathQuestion, "alsoCheck"> {
  /** Files of revocation lists. With none, revocation is not checked. */
  lists: Uint8Array[];
}

/** A list, with only its entries for the path at hand. */
interface Extract extends ListHeader {
  found: Map<string, EntryStatus>;
}

/** A valid path in which, given any list, each certificate but the anchor has a current one. */
export function verifyCertificateOffline(question: OfflineQuestion): Promise<PathCertificate[]> {
  const { lists, now } = question;
  const alsoCheck = (path: PathCertificate[]): Promise<void> => checkLists(path, lists, now);
  return validatePath(lists.length > 0 ? { ...question, alsoCheck } : question);
}

async function checkLists(path: PathCertificate[], files: Uint8Array[], now: Date): Promise<void> {
  const { extracts, unusable } = await readLists(path, files, now);
  const links = await describeLinks(path);
  let gap: ECPAuthError | undefined;
  for (const [index, certificate] of path.slice(0, -1).entries()) {
    const entryIn = ({ found }: Extract): EntryStatus | undefined => found.get(certificate.serial);
    const { status, currentUntil } = listedStatus(links[index]?.scopes ?? [], extracts, entryIn);
    if (status !== "good") {
      const fault = status === "held" ? "is revoked for now (on hold)" : "was revoked";
      throw certificateRefusal(certificate, fault, "certificate_revoked");
    }
    if (currentUntil && isBefore(now, currentUntil)) continue;
    const why = currentUntil
      ? `its list expired on ${formatTime(currentUntil)}`
      : `no complete list of "${certificate.issuer}" covers it`;
    const lack = `The certificate "${certificate.subject}" has no current revocation list: ${why}.`;
    gap ??= new ECPAuthError("revocation_unavailable", [lack, ...unusable].join(" "));
  }
  // Only now, since a revocation further up is the more telling cause.
  if (gap) throw gap;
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
  const found = new Map<string, EntryStatus>();
  for (const { serial, status } of list.entries()) {
    if (!serials.has(serial)) continue;
    // Of two entries for one certificate, the worse counts.
    if (!found.has(serial) || found.get(serial) === "removed" || status === "revoked")
      found.set(serial, status);
  }
  return { ...list, found };
}
