import type { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { MAX_PATH_CERTIFICATES, MAX_SIGNATURE_CHECKS } from "./limits";
import type { PathCertificate } from "./path-certificate";
import { certificateRefusal } from "./refusals";
import { isSignedBy } from "./signed";

/** A signature yet to be checked: whether `issuer` signed `child`, the last of `path`. */
interface Step {
  path: PathCertificate[];
  child: PathCertificate;
  issuer: PathCertificate;
  /** The latest place among the candidates that this path draws on. */
  rank: number;
}

/**
 * Yields each chain of valid signatures from the leaf to an anchor, and ends by throwing
 * `untrusted_certificate`. Every chain of earlier intermediates is tried before one that needs a
 * later one, so what a stranger appends cannot use up the checks that the operator's own need.
 */
export async function* buildPaths(
  leaf: PathCertificate,
  anchors: PathCertificate[],
  intermediates: PathCertificate[],
): AsyncGenerator<PathCertificate[], never> {
  if (anchors.some(({ holderId }) => holderId === leaf.holderId)) {
    throw untrusted(leaf, phrase("paths.ownCertificate"));
  }
  const candidates = [...anchors, ...intermediates].filter(
    (candidate, index, all) => all.findIndex(({ pem }) => pem === candidate.pem) === index,
  );
  const steps: Step[] = [];
  let cause: ECPAuthError | undefined;

  const extend = (path: PathCertificate[], child: PathCertificate, rank: number): void => {
    if (path.length >= MAX_PATH_CERTIFICATES) {
      cause ??= untrusted(leaf, phrase("paths.tooLong", { max: MAX_PATH_CERTIFICATES }));
      return;
    }
    for (const [place, issuer] of candidates.entries()) {
      if (issuer.subjectId !== child.issuerId) continue;
      if (path.some(({ holderId }) => holderId === issuer.holderId)) continue;
      steps.push({ path, child, issuer, rank: Math.max(rank, place) });
    }
    steps.sort((a, b) => a.rank - b.rank);
  };

  extend([leaf], leaf, 0);
  for (let checks = 1, step = steps.shift(); step; checks++, step = steps.shift()) {
    if (checks > MAX_SIGNATURE_CHECKS) {
      throw untrusted(leaf, phrase("paths.tooManyChecks", { max: MAX_SIGNATURE_CHECKS }));
    }
    const { path, child, issuer, rank } = step;
    const isSigned = await isSignedBy(child.signed, issuer.spki).catch((fault: unknown) => {
      cause ??= untrusted(child, fault);
      return false;
    });
    if (!isSigned) continue;
    if (anchors.includes(issuer)) yield [...path, issuer];
    else extend([...path, issuer], issuer, rank);
  }
  throw cause ?? untrusted(leaf, phrase("paths.noChain"));
}

function untrusted(certificate: PathCertificate, cause: unknown): ECPAuthError {
  return certificateRefusal(certificate, cause, "untrusted_certificate");
}
