import { afterAll, test } from "vitest";
import { createRoot, type Issued, removeAuthorities } from "@/test/support/openssl-ca";
import { expectRefusal, validate } from "./fixtures/samples";

afterAll(removeAuthorities);
const [A, B, ANY] = ["1.2.3.1", "1.2.3.2", "2.5.29.32.0"];
// Two that differ only beyond a double's precision.
const [LONG, LONG_TOO] = [0, 1].map(
  (last) => `2.25.32980073569858662929564197851150617291${last}`,
) as [string, string];
const EXPLICIT = { policyConstraints: "requireExplicitPolicy:0" };
const A_TO_B = { certificatePolicies: `${A},${ANY}`, policyMappings: `${A}:${B}` };

/** A policy, or the extensions, of each certificate from the anchor down. */
type Chain = (string | Record<string, string>)[];

function check(levels: Chain, policies: string[]): Promise<unknown> {
  const [first, ...rest] = levels.map((level, index) => ({
    subject: `/CN=${index}`,
    extensions: typeof level === "string" ? { certificatePolicies: level } : level,
  }));
  const issuers = [createRoot(first)];
  for (const options of rest.slice(0, -1)) issuers.unshift(issuers[0]!.intermediate(options));
  const leaf: Issued = issuers[0]!.issue(rest.at(-1));
  return validate([leaf, ...issuers], { policies });
}

test.each<[string, Chain, string[]]>([
  ["no policy, if none is required", [{}, A, B], []],
  ["one of the required policies", [{}, A, A], [B, A]],
  ["a policy under anyPolicy", [{}, ANY, A], [A]],
  ["a mapped policy", [{}, A_TO_B, B], [A]],
  ["a policy with a long arc", [{}, LONG], [LONG]],
  [
    "a long arc that is mapped",
    [{}, { certificatePolicies: LONG, policyMappings: `${LONG}:${LONG_TOO}` }, LONG_TOO],
    [LONG],
  ],
  [
    "no policy, before one is demanded",
    [{ policyConstraints: "requireExplicitPolicy:3" }, A, B],
    [],
  ],
])("a path is valid with %s", async (_, levels, policies) => {
  await check(levels, policies);
});

test.each<[string, Chain, string[]]>([
  ["another policy", [{}, B], [A]],
  ["another long arc", [{}, LONG_TOO], [LONG]],
  ["no policy", [{}, {}], [A]],
  ["a policy that its issuer lacks", [{}, B, A], [A]],
  ["a policy that stands for another", [{}, A_TO_B, B], [B]],
  ["no common policy, where one is demanded", [EXPLICIT, A, B], []],
  ["no policy, once one is demanded", [{ policyConstraints: "requireExplicitPolicy:2" }, A, B], []],
  ["an inhibited mapping", [{ policyConstraints: "inhibitPolicyMapping:0" }, A_TO_B, B], [A]],
  ["an inhibited anyPolicy", [{ inhibitAnyPolicy: "0" }, ANY, A], [A]],
  [
    "a mapping to anyPolicy",
    [{}, { certificatePolicies: A, policyMappings: `${A}:${ANY}` }, B],
    [],
  ],
])("a path is refused with %s", async (_, levels, policies) => {
  await expectRefusal(check(levels, policies), "invalid_certificate_path", "olicy");
});

test("mappings that would make a tree of 10^8 nodes are checked", async () => {
  const all = Array.from({ length: 10 }, (_, index) => `1.2.3.${index}`);
  const policyMappings = all.flatMap((from) => all.map((to) => `${from}:${to}`)).join();
  await check([{}, ...Array(8).fill({ certificatePolicies: all.join(), policyMappings }), B], [A]);
});
