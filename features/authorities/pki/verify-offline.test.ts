import { afterAll, expect, test } from "vitest";
import { utf8 } from "@/lib/keys/bytes";
import { createRoot, daysFromNow, type Issued, removeAuthorities } from "@/test/support/openssl-ca";
import { expectRefusal, read } from "./fixtures/samples";
import { describeLinks } from "./scopes";
import { verifyCertificateOffline } from "./verify-offline";

afterAll(removeAuthorities);
const root = createRoot();
const issuing = root.intermediate();
const ann = issuing.issue({ extensions: { crlDistributionPoints: "URI:http://ca.test/1" } });
const UNAVAILABLE = "revocation_unavailable";
const EXPIRED = { thisUpdate: daysFromNow(-2), nextUpdate: daysFromNow(-1) };

function verify(chain: Issued[], ...lists: { pem: string }[]): Promise<unknown> {
  const [leaf, ...intermediates] = chain.map(read);
  const files = lists.map(({ pem }) => utf8(pem));
  return verifyCertificateOffline({
    leaf: leaf!,
    intermediates,
    anchors: [read(root)],
    lists: files,
    now: new Date(),
  });
}

test("given any list, each certificate needs a current one", async () => {
  await verify([ann, issuing]);
  await verify([ann, issuing], { pem: root.list().pem + issuing.list().pem });
  await expectRefusal(verify([ann, issuing], root.list()), UNAVAILABLE, '"CN=Ann Lee" has no');
  await expectRefusal(verify([ann, issuing], issuing.list()), UNAVAILABLE, 'Issuing CA" has no');
  await expectRefusal(
    verify([ann, issuing], root.list(), issuing.list(EXPIRED)),
    UNAVAILABLE,
    "expired",
  );
});

test("an unusable list matters only where a good one is lacking", async () => {
  const forged = root.intermediate().list();
  await verify([ann, issuing], { pem: "junk" }, forged, root.list(), issuing.list());
  await expectRefusal(verify([ann, issuing], forged, root.list()), UNAVAILABLE, "not signed by");
});

test("a revocation counts in an expired list, and a delta lifts a hold", async () => {
  const bob = root.issue();
  root.hold(bob);
  const base = root.list(EXPIRED);
  await expectRefusal(verify([bob], base), "certificate_revoked", "on hold");
  root.release(bob);
  await verify([bob], base, root.list({ deltaOf: base.number }));
});

test("a revoked intermediate fails its path, but not that of its replacement", async () => {
  const old = root.intermediate({ key: issuing });
  root.revoke(old, "superseded");
  await expectRefusal(verify([ann, old], root.list()), "certificate_revoked", "Issuing CA");
  await verify([ann, old, issuing], root.list(), issuing.list());
});

test("a compromised intermediate fails under its other certificates too", async () => {
  const leaked = root.intermediate();
  const chain = [leaked.issue(), leaked, root.intermediate({ key: leaked })];
  root.revoke(leaked, "CACompromise");
  await expectRefusal(verify(chain, root.list(), leaked.list()), "certificate_revoked", "Issuing");
});

test("a revocation counts though a newer list lacks it", async () => {
  const bob = root.issue();
  root.revoke(bob);
  const older = root.list();
  root.release(bob);
  await expectRefusal(verify([bob], older, root.list()), "certificate_revoked", "was revoked");
});

test("a CA's new key adds no path length, and may not vouch for itself", async () => {
  const old = root.intermediate({ extensions: { basicConstraints: "CA:true,pathlen:0" } });
  const renewed = old.intermediate();
  const chain = [renewed.issue(), renewed, old];
  await verify(chain, root.list(), old.list());
  await expectRefusal(
    verify(chain, root.list(), renewed.list()),
    UNAVAILABLE,
    'Issuing CA" has no',
  );
});

test.each([
  ["fullname=URI:http://ca.test/1", "fullname=URI:http://ca.test/2"],
  ["onlyuser=TRUE", "onlyCA=TRUE"],
])("a list for %s covers the leaf, and one for %s does not", async (covering, other) => {
  const extensions = { issuingDistributionPoint: "critical,@point" };
  const check = (setting: string): Promise<unknown> =>
    verify(
      [ann, issuing],
      root.list(),
      issuing.list({ extensions, sections: `[point]\n${setting}` }),
    );
  await check(covering);
  await expectRefusal(check(other), UNAVAILABLE, "covers it");
});

test("links survive JSON, and tell apart issuers that share a name", async () => {
  const twin = root.intermediate();
  const [one, two] = await Promise.all(
    [issuing, twin].map((ca) => describeLinks([ca.issue({ serial: "07" }), ca, root].map(read))),
  );
  expect(JSON.parse(JSON.stringify(one))).toEqual(one);
  expect(one?.map(({ serial }) => serial)).toEqual(["07", read(issuing).serial]);
  const names = [one![0]!, two![0]!].flatMap(({ id, scopes }) => [id, ...scopes]);
  expect(new Set(names).size).toBe(names.length);
});
