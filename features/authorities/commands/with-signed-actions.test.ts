import { afterAll, expect, test } from "vitest";
import { writeActionText } from "@/lib/protocol/action-text";
import { createRoot, removeAuthorities, scratchFile } from "@/test/support/openssl-ca";
import { keyOf } from "@/test/support/publisher";
import { runEcp } from "@/test/support/run-ecp";

afterAll(removeAuthorities);
const ecp = (...args: string[]) => runEcp("", ...args);
const root = createRoot();
const issuing = root.intermediate();
const holder = issuing.issue({ subject: "/CN=Ann Lee/serialNumber=E-1", key: "rsa:2048" });

test("a receipt says who signed only under the CA that vouched for them", async () => {
  const heading = {
    origin: "https://example.com",
    username: "ann",
    action: "Pay",
    time: new Date(),
  };
  const text = writeActionText({ ...heading, nonce: "5a".repeat(32) }, {});
  const signed = { text, signature: keyOf(holder).sign(text), certificate: holder.certificatePem };
  const chain = issuing.certificatePem + root.certificatePem;
  const verify = [
    "receipt",
    "verify",
    scratchFile(JSON.stringify({ version: 2, ...signed, chain })),
  ];

  expect(await ecp(...verify)).not.toMatch(/Ann Lee|Test Root/);
  expect(
    await ecp(...verify, "--trust", root.certificatePath, "--identity", "serialNumber"),
  ).toMatch(/Signed by: .*Ann Lee.*\nIdentity: E-1\nVouched for by: CN=Test Root/);
  await expect(ecp(...verify, "--trust", createRoot().certificatePath)).rejects.toMatchObject({
    code: 1,
    stdout: "",
  });
});
