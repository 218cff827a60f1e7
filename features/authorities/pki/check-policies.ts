// RFC 5280, 6.1.3 to 6.1.5. Its tree of policies can grow exponentially (RFC 9618), but the verdict
// needs only the deepest level, with equal policies merged.
import { phrase } from "@/lib/protocol/phrase";
import { OID } from "./oids";
import { isSelfIssued, type PathCertificate } from "./path-certificate";
import { certificateRefusal } from "./refusals";

/** The policies still valid, each with whether it stands for one that the caller accepts. */
type Level = Map<string, boolean>;
type Limit = "requireExplicitPolicy" | "inhibitPolicyMapping" | "inhibitAnyPolicy";

const ANY: string = OID.anyPolicy;

export function checkPolicies(path: PathCertificate[], required: string[]): void {
  const acceptsAll = required.length === 0 || required.includes(ANY);
  /** A policy continues its own line, or else starts one under anyPolicy. */
  const lineOf = (level: Level, policy: string): boolean | undefined =>
    level.get(policy) ?? (level.has(ANY) ? acceptsAll || required.includes(policy) : undefined);

  let expected: Level = new Map([[ANY, true]]);
  for (const [index, certificate] of [...path.entries()].slice(0, -1).reverse()) {
    const above = path.slice(index + 1);
    const isLeaf = index === 0;

    const mayUseAny =
      !hasBitten("inhibitAnyPolicy", above) || (!isLeaf && isSelfIssued(certificate));
    const valid: Level = new Map(mayUseAny && certificate.policies.includes(ANY) ? expected : []);
    for (const policy of certificate.policies) {
      if (policy !== ANY) merge(valid, policy, lineOf(expected, policy));
    }

    if (isLeaf) {
      const isDemanded =
        certificate.requireExplicitPolicy === 0 || hasBitten("requireExplicitPolicy", above, 1);
      if ((required.length === 0 && !isDemanded) || [...valid.values()].includes(true)) return;
      const policies = required.join(" / ");
      throw certificateRefusal(
        certificate,
        acceptsAll ? phrase("paths.issuersPolicy") : phrase("paths.requiredPolicy", { policies }),
      );
    }

    expected = new Map(valid);
    for (const { from, to } of certificate.policyMappings) {
      if (from === ANY || to === ANY)
        throw certificateRefusal(certificate, phrase("paths.mapsAny"));
      expected.delete(from);
    }
    if (hasBitten("inhibitPolicyMapping", above)) continue;
    for (const { from, to } of certificate.policyMappings) merge(expected, to, lineOf(valid, from));
  }
}

/** Whether any of `above`, nearest first, set this limit, and enough certificates have followed. */
function hasBitten(limit: Limit, above: PathCertificate[], following = 0): boolean {
  return above.some((issuer, index) => {
    const between = above.slice(0, index).filter((other) => !isSelfIssued(other));
    return between.length + following >= (issuer[limit] ?? Infinity);
  });
}

function merge(level: Level, policy: string, isAccepted: boolean | undefined): void {
  if (isAccepted !== undefined) level.set(policy, isAccepted || level.get(policy) === true);
}
