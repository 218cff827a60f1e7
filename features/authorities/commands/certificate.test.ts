import { afterAll, afterEach, expect, test, vi } from "vitest";
import { SetupError } from "@/scripts/launcher/project";
import { createRoot, removeAuthorities, scratchFile } from "@/test/support/openssl-ca";
import { run } from "./certificate";

afterAll(removeAuthorities);
afterEach(() => vi.restoreAllMocks());
const root = createRoot();
const issuing = root.intermediate();
const ann = issuing.issue({
  subject: "/CN=Ann/serialNumber=E-1",
  extensions: { certificatePolicies: "1.2.3" },
});
const CHAIN = ["--chain", issuing.certificatePath];

async function verify(file: string, ...args: string[]): Promise<string> {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await run(["verify", file, "--trust", root.certificatePath, ...args]);
  return log.mock.calls.join("\n");
}

test("it prints the path and the identity, and says whether revocation was checked", async () => {
  const bundle = scratchFile(issuing.certificatePem + ann.certificatePem);
  const printed = await verify(bundle, "--identity", "serialNumber");
  expect(printed).toMatch(/CN=Ann.*Issuing CA.*Test Root.*Identity: E-1.*not checked/s);
  const lists = ["--crl", root.list().path, "--crl", issuing.list().path];
  expect(await verify(ann.certificatePath, ...CHAIN, ...lists)).toContain("Nothing in the path");
});

test.each([
  ["untrusted_certificate", []],
  ["certificate_expired", [...CHAIN, "--at", "2999-01-01"]],
  ["certificate_not_yet_valid", [...CHAIN, "--at", "2001-01-01T12:00+02:00"]],
  ["invalid_certificate_path", [...CHAIN, "--policy", "1.2.4"]],
  ["revocation_unavailable", [...CHAIN, "--crl", root.list().path]],
  ["private_key_uploaded", ["--chain", issuing.keyPath]],
])("it fails with %s", async (code, args) => {
  await expect(verify(ann.certificatePath, ...args)).rejects.toMatchObject({ code });
});

test.each([
  ["--at", "2030-02-31"],
  ["--at", "2030-01-01T12:00:00"],
  ["--policy", "x"],
  ["--identity", "x"],
  ["extra"],
])("%s %s is a mistake in the command line", async (...args) => {
  await expect(verify(ann.certificatePath, ...args)).rejects.toBeInstanceOf(SetupError);
});

test("as on the server, a list covers a CA's next key only if --chain gives that key", async () => {
  const next = root.intermediate({ subject: "/CN=Test Root" });
  const bundle = scratchFile(next.issue().certificatePem + next.certificatePem);
  const list = ["--crl", root.list().path];
  await expect(verify(bundle, ...list)).rejects.toMatchObject({ code: "revocation_unavailable" });
  expect(await verify(bundle, ...list, "--chain", next.certificatePath)).toContain("is valid");
});

test("as on the server, a CA's own certificate has no identity", async () => {
  const extensions = { basicConstraints: "CA:true" };
  const { certificatePath } = root.issue({ subject: "/serialNumber=E-2", extensions });
  await expect(verify(certificatePath, "--identity", "serialNumber")).rejects.toMatchObject({
    code: "invalid_certificate_path",
  });
});
