// RFC 5280, section 5.
import { toHex } from "@/lib/keys/bytes";
import type { ECPAuthError } from "@/lib/protocol/errors";
import { addSeconds } from "@/lib/protocol/time";
import * as der from "./der-reader";
import { comparableName, type Name, readName, writeName } from "./distinguished-name";
import { checkCritical, findExtension, readExtensions, takeExtensions } from "./extensions";
import { CLOCK_SKEW_SECONDS } from "./limits";
import { OID } from "./oids";
import type { PathCertificate } from "./path-certificate";
import { Fault } from "./refusals";
import * as refusals from "./refusals";
import { splitListFile } from "./revocation-list-file";
import { type Entry, entryFor, type ListHeader } from "./revocation-status";
import { digestOf, listScopes } from "./scopes";
import { checkInnerAlgorithm, isSignedBy, readSigned, type Signed } from "./signed";

export interface ListEntry extends Entry {
  serial: string;
}

export interface RevocationList extends ListHeader {
  issuer: string;
  /** Of its signature, and so the same in PEM and in DER. */
  digest: string;
  /** Read from the file as they are asked for. If one throws, the whole list is unusable (5.3). */
  entries(): Iterable<ListEntry>;
}

const UNDERSTOOD_EXTENSIONS = [OID.crlNumber, OID.deltaCrlIndicator, OID.issuingDistributionPoint];

/** A list that one of `issuers` signed. It may have expired: its revocations still count. */
export async function readRevocationList(
  file: Uint8Array,
  issuers: PathCertificate[],
  now: Date,
): Promise<RevocationList> {
  let issuer: string | undefined;
  try {
    const [bytes, another] = splitListFile(file);
    if (!bytes || another) throw new Fault("is one of several in its file");
    const signed = readSigned(der.children(der.decode(bytes)));
    const fields = der.children(signed.data);
    const version = der.take(fields, der.TAG.integer);
    if (version && der.integer(version) > 1n) throw refusals.unsupported("has a version above 2");
    checkInnerAlgorithm(signed, fields.shift());
    const issuerName = readName(fields.shift());
    issuer = refusals.toDisplay(writeName(issuerName));
    const signer = await findSigner(signed, issuerName, issuers);

    const thisUpdate = der.time(fields.shift());
    const nextUpdate = der.take(fields, der.TAG.utcTime, der.TAG.generalizedTime);
    const entries = der.take(fields, der.TAG.sequence);
    const extensions = takeExtensions(fields, 0);
    if (!nextUpdate) throw new Fault("has no nextUpdate, so it cannot be known to be current");
    if (!(thisUpdate <= addSeconds(now, CLOCK_SKEW_SECONDS))) {
      throw new Fault(`is dated in the future, ${refusals.formatTime(thisUpdate)}`);
    }
    checkCritical(extensions, UNDERSTOOD_EXTENSIONS);
    return {
      issuer,
      digest: await digestOf(toHex(signed.signature.content)),
      scopes: await listScopes(signer, findExtension(extensions, OID.issuingDistributionPoint)),
      number: readNumber(findExtension(extensions, OID.crlNumber)),
      baseNumber: readNumber(findExtension(extensions, OID.deltaCrlIndicator)),
      thisUpdate,
      nextUpdate: der.time(nextUpdate),
      entries: () => readEntries(entries, signer.subject),
    };
  } catch (fault) {
    throw listRefusal(issuer, fault);
  }
}

export function listRefusal(issuer: string | undefined, fault: unknown): ECPAuthError {
  const subject = `The revocation list${issuer ? ` of "${issuer}"` : ""}`;
  return refusals.refusal("revocation_unavailable", subject, fault);
}

async function findSigner(
  signed: Signed,
  name: Name,
  issuers: PathCertificate[],
): Promise<PathCertificate> {
  const id = comparableName(name);
  let fault: unknown;
  for (const issuer of issuers.filter(({ subjectId }) => subjectId === id)) {
    try {
      if (!(await isSignedBy(signed, issuer.spki))) continue;
      if (issuer.maySign.lists) return issuer;
      throw new Fault("is signed by a key whose key usage lacks cRLSign");
    } catch (error) {
      fault ??= error;
    }
  }
  const isKnown = issuers.some(({ subjectId }) => subjectId === id);
  throw fault ?? new Fault(isKnown ? "is not signed by that CA's key" : "is from an unknown CA");
}

function readNumber(element: der.Element | undefined): string | null {
  if (element && der.integer(element) < 0n) throw refusals.damage();
  return element ? String(der.integer(element)) : null;
}

function* readEntries(entries: der.Element | undefined, issuer: string): Generator<ListEntry> {
  try {
    if (entries) for (const entry of der.walk(entries)) yield readEntry(entry);
  } catch (cause) {
    const fault = new Fault(["has an entry that", refusals.predicateOf(cause)], { cause });
    throw listRefusal(issuer, fault);
  }
}

/** Its date is not read: a certificate that is listed is revoked now. */
function readEntry(entry: der.Element): ListEntry {
  const [serial, date, list, extra] = der.children(entry);
  if (!date || extra) throw refusals.damage();
  const extensions = readExtensions(list);
  if (findExtension(extensions, OID.certificateIssuer)) {
    throw refusals.unsupported("names another issuer, as in an indirect list");
  }
  checkCritical(extensions, [OID.reasonCode]);
  const reason = findExtension(extensions, OID.reasonCode);
  const code = reason && der.integer(reason, der.TAG.enumerated);
  return { serial: der.serial(serial), ...entryFor(code) };
}
