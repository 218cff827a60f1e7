// RFC 5280, section 6.1, for a certificate that someone signs in with. Revocation is checked apart.
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { isValidAt } from "@/lib/protocol/time";
import { buildPaths } from "./build-paths";
import { checkNameConstraints } from "./check-name-constraints";
import { checkPolicies } from "./check-policies";
import { checkCritical } from "./extensions";
import { COMMON_EXTENSIONS, OID } from "./oids";
import { isSelfIssued, type PathCertificate } from "./path-certificate";
import { certificateRefusal, Fault } from "./refusals";
import { readKeyType, readSignatureAlgorithm } from "./signature-algorithm";

export interface PathQuestion {
  leaf: PathCertificate;
  /** Roots or issuing CAs. Their own dates and constraints apply. */
  anchors: PathCertificate[];
  /** The operator's first, then any that came with the leaf. */
  intermediates: PathCertificate[];
  /** If there are any, the path must be valid for one of them. */
  policies?: string[];
  now: Date;
}

const SIGN_IN_PURPOSES: string[] = [OID.clientAuth, OID.smartCardLogon, OID.anyPurpose];
const UNDERSTOOD_EXTENSIONS = [
  ...COMMON_EXTENSIONS,
  OID.nameConstraints,
  OID.policyMappings,
  OID.policyConstraints,
  OID.inhibitAnyPolicy,
  OID.crlDistributionPoints,
];

/** All valid paths, each from the leaf to its anchor. If none is, the first one's refusal. */
export async function findValidPaths(question: PathQuestion): Promise<PathCertificate[][]> {
  const { leaf, anchors, intermediates, policies = [], now } = question;
  const valid: PathCertificate[][] = [];
  let firstRefusal: unknown;
  try {
    for await (const path of buildPaths(leaf, anchors, intermediates)) {
      try {
        checkPath(path, policies, now);
        valid.push(path);
      } catch (error) {
        firstRefusal ??= error;
      }
    }
  } catch (untrusted) {
    if (valid.length === 0) throw firstRefusal ?? untrusted;
  }
  return valid;
}

/** The first path that `check` does not refuse. If it refuses all, the first refusal. */
export async function firstThatPasses<Path>(
  paths: Path[],
  check: (path: Path) => Promise<void> | void,
): Promise<Path> {
  let firstRefusal: ECPAuthError | undefined;
  for (const path of paths) {
    try {
      await check(path);
      return path;
    } catch (error) {
      if (!(error instanceof ECPAuthError)) throw error;
      firstRefusal ??= error;
    }
  }
  throw firstRefusal;
}

/** Refuses a CA under which no path could be valid. */
export function checkAuthority(authority: PathCertificate): void {
  blame(authority, () => {
    checkIssuer(authority, []);
    checkUse(authority);
    readKeyType(authority.spki);
  });
}

/** Refuses a certificate whose signature cannot be checked, whoever made it. */
export function checkAlgorithm(certificate: PathCertificate): void {
  blame(certificate, () => readSignatureAlgorithm(certificate.signed.algorithm));
}

function blame(certificate: PathCertificate, check: () => void): void {
  try {
    check();
  } catch (fault) {
    throw certificateRefusal(certificate, fault);
  }
}

function checkPath(path: PathCertificate[], policies: string[], now: Date): void {
  for (const certificate of path) checkDates(certificate, now);
  for (const [index, certificate] of path.entries()) {
    blame(certificate, () => {
      if (index === 0) checkLeaf(certificate);
      else checkIssuer(certificate, path.slice(1, index));
      checkUse(certificate);
      // A CA's certificate for its own new key is exempt (6.1.3 b).
      if (index > 0 && isSelfIssued(certificate)) return;
      for (const issuer of path.slice(index + 1)) checkNameConstraints(certificate, issuer);
    });
  }
  checkPolicies(path, policies);
}

function checkDates(certificate: PathCertificate, now: Date): void {
  const { notBefore, notAfter } = certificate;
  if (isValidAt(certificate, now)) return;
  if (now < notBefore) {
    const fault = phrase("paths.startsOn", { time: notBefore });
    throw certificateRefusal(certificate, fault, "certificate_not_yet_valid");
  }
  const fault =
    now > notAfter ? phrase("paths.endedOn", { time: notAfter }) : phrase("paths.unreadableDates");
  throw certificateRefusal(certificate, fault, "certificate_expired");
}

function checkLeaf(leaf: PathCertificate): void {
  readKeyType(leaf.spki);
  if (!leaf.maySign.data) throw new Fault(phrase("paths.noDigitalSignature"));
}

function checkIssuer(issuer: PathCertificate, authoritiesBelow: PathCertificate[]): void {
  if (!issuer.isAuthority) throw new Fault(phrase("paths.notAnAuthority"));
  if (!issuer.maySign.certificates) throw new Fault(phrase("paths.noKeyCertSign"));
  const length = authoritiesBelow.filter((below) => !isSelfIssued(below)).length;
  if (length > (issuer.pathLength ?? Infinity)) {
    throw new Fault(phrase("paths.pathLength", { allowed: `${issuer.pathLength}`, length }));
  }
}

function checkUse({ purposes, extensions }: PathCertificate): void {
  if (purposes && !purposes.some((purpose) => SIGN_IN_PURPOSES.includes(purpose))) {
    throw new Fault(phrase("paths.noClientAuth"));
  }
  checkCritical(extensions, UNDERSTOOD_EXTENSIONS);
}
