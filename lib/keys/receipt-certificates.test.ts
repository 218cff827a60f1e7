import { afterAll, expect, test } from "vitest";
import { makeKey } from "@/test/support/accounts";
import { createRoot, removeAuthorities } from "@/test/support/openssl-ca";
import { toPem } from "./formats/pem";
import { verifyCertificates } from "./receipt-certificates";

afterAll(removeAuthorities);

function edit(pem: string, from: string, to: string) {
  const der = Buffer.from(pem.replace(/-----.+/g, ""), "base64").toString("latin1");
  expect(der).toContain(from);
  return toPem("CERTIFICATE", Buffer.from(der.replaceAll(from, to), "latin1"));
}

const verdict = (certificate: string, chain?: string) =>
  verifyCertificates(certificate, chain).catch(({ code }) => code);

test("each certificate must be signed by the next", async () => {
  const root = createRoot({ subject: "/CN=Root A" });
  const middle = root.intermediate({ subject: "/CN=Middle A" });
  const [own, ca, top] = [middle.issue({ subject: "/CN=Alice" }), middle, root].map(
    (it) => it.certificatePem,
  ) as [string, string, string];
  expect([await verdict(own, ca + top), await verdict(own, ca)]).toEqual([true, true]);

  const broken = [
    [edit(own, "Alice", "Malic"), ca + top],
    [own, edit(ca, "Middle A", "Middle B") + top],
    [own, edit(ca, "Middle A", "Middle B")],
    [own, ca + edit(top, "Root A", "Root B")],
    [own, top],
    [own, ca + createRoot({ subject: "/CN=Root A" }).certificatePem],
    [own, "no certificate"],
    [own, ca.slice(0, 200)],
  ] as const;
  for (const [certificate, chain] of broken)
    expect(await verdict(certificate, chain)).toBe("invalid_receipt");
  expect(await verdict(own)).toBe(false);
});

test.each([{ curve: "P-256" }, { curve: "P-521" }, { rsaBits: 2048 }])(
  "a self-signed one must verify against itself (%j)",
  async (kind) => {
    const { certificate } = await makeKey("alice", kind);
    expect(await verdict(certificate)).toBe(true);
    expect(await verdict(edit(certificate, "alice", "ALICE"))).toBe("invalid_receipt");
  },
);
