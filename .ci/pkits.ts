// NIST's PKITS: no invalid path is accepted, and each refusal is of the kind that its test is about.
// Usage: tsx .ci/pkits.ts FOLDER
import { readFileSync } from "node:fs";
import path from "node:path";
import {
  type PathCertificate,
  readPathCertificates,
} from "@/features/authorities/pki/path-certificate";
import { verifyCertificateOffline } from "@/features/authorities/pki/verify-offline";
import { ECPAuthError } from "@/lib/protocol/errors";

interface Case {
  test: string;
  certificate: string;
  root: string;
  intermediates: string[];
  crls: string[];
  expected: "valid" | "invalid";
}
/** What a refusal's code and message match, and for which tests. "4.9" stands for the rest of 4.9. */
type Reasons = [reason: RegExp, tests: string][];

const NOW = new Date("2026-01-01T00:00:00Z");
const DSA = /^untrusted_certificate.*signed with DSA/;
const OTHER_KEY = /^revocation_unavailable.*not signed by that CA's key/;
const SOME_REASONS = /^revocation_unavailable.*onlySomeReasons/;
const INDIRECT = /^revocation_unavailable.*(indirect list|from an unknown CA)/;

/** The valid paths that need what we do not implement. All others must be accepted. */
const VALID_REFUSED: Reasons = [
  [DSA, "4.1.4 4.1.5"],
  // The list is signed by a key that is not in the path.
  [OTHER_KEY, "4.4.19 4.5.4 4.5.6"],
  [SOME_REASONS, "4.14.18 4.14.19"],
  [INDIRECT, "4.14.22 4.14.24 4.14.25 4.14.28 4.14.29 4.14.30 4.14.33"],
];

const INVALID_REFUSED: Reasons = [
  [/^untrusted_certificate.*no chain of valid signatures/, "4.1 4.3"],
  [/^certificate_not_yet_valid/, "4.2.1 4.2.2"],
  [/^certificate_expired/, "4.2"],
  [/^certificate_revoked/, "4.4.2 4.4.3 4.4.15 4.4.18 4.5.2 4.14.2 4.14.6 4.15"],
  [/^revocation_unavailable.*no complete list of ".*" covers it/, "4.4.1 4.4.5 4.4.6 4.14 4.15.1"],
  [/^revocation_unavailable.*list expired/, "4.4.11 4.4.12 4.15.10"],
  [/^revocation_unavailable.*critical extension/, "4.4.8 4.4.9 4.4.10"],
  [/^revocation_unavailable.*cRLSign/, "4.7.4 4.7.5"],
  [OTHER_KEY, "4.4.4"],
  [/^invalid_certificate_path.*not a CA's/, "4.5.8 4.6.1 4.6.2 4.6.3"],
  [/^invalid_certificate_path.*path length/, "4.6"],
  [/^invalid_certificate_path.*keyCertSign/, "4.7"],
  [/^invalid_certificate_path.*maps anyPolicy/, "4.10.7 4.10.8"],
  [/^invalid_certificate_path.*not valid for the policy/, "4.9 4.10 4.11 4.12"],
  [/^invalid_certificate_path.*breaks the name constraints/, "4.13"],
  [/^invalid_certificate_path.*critical extension/, "4.16"],
  // These stop at what we do not implement, before the fault that they are about.
  [DSA, "4.1.6"],
  [OTHER_KEY, "4.4.20 4.4.21 4.5.5 4.5.7"],
  [SOME_REASONS, "4.14.15 4.14.16 4.14.17 4.14.20 4.14.21"],
  [INDIRECT, "4.14.23 4.14.26 4.14.27 4.14.31 4.14.32 4.14.34 4.14.35"],
];

const [folder = ""] = process.argv.slice(2);
const read = (...names: string[]): Buffer => readFileSync(path.join(folder, ...names));
const certificates = (name: string): PathCertificate[] => readPathCertificates(read("certs", name));

async function outcomeOf({ certificate, root, intermediates, crls }: Case): Promise<string> {
  try {
    await verifyCertificateOffline({
      leaf: certificates(certificate)[0]!,
      anchors: certificates(root),
      intermediates: intermediates.flatMap(certificates),
      lists: crls.map((name) => read("crls", name)),
      now: NOW,
    });
    return "accepted";
  } catch (error) {
    if (!(error instanceof ECPAuthError)) throw error;
    return `${error.code}: ${error.message}`;
  }
}

function reasonFor(reasons: Reasons, test: string): RegExp | undefined {
  return reasons.find(([, tests]) => tests.split(" ").includes(test))?.[0];
}

const cases: Case[] = JSON.parse(read("cases.json").toString());
const counts = { valid: { accepted: 0, of: 0 }, invalid: { accepted: 0, of: 0 } };
for (const one of cases) {
  const { test, expected } = one;
  const wanted =
    expected === "valid"
      ? (reasonFor(VALID_REFUSED, test) ?? /^accepted$/)
      : (reasonFor(INVALID_REFUSED, test) ??
        reasonFor(INVALID_REFUSED, test.split(".", 2).join(".")));
  const outcome = await outcomeOf(one);
  counts[expected].of++;
  if (outcome === "accepted") counts[expected].accepted++;
  if (wanted?.test(outcome)) continue;
  console.error(`${test} (${expected}) should give ${wanted}, but gave ${outcome}`);
  process.exitCode = 1;
}

const { valid, invalid } = counts;
console.log(
  `Accepted: ${invalid.accepted} of ${invalid.of} invalid paths, ${valid.accepted} of ${valid.of} valid.`,
);
if (invalid.of !== 115 || invalid.accepted > 0 || valid.accepted < 74) process.exitCode = 1;
