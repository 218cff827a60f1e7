import { createHash, generateKeyPairSync, sign } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folder, followRecipe } from "@/test/support/recipes";

const sha256 = (data: string) => createHash("sha256").update(data).digest();
const TEXT = "Signed action\nOrigin: https://example.com\n";
const challenge = sha256(TEXT).toString("base64url");
const FIELDS = { type: "webauthn.get", challenge, origin: "https://example.com" };

function check(clientData: string, { rpId = "example.com", flags = 1 } = {}) {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const data = Buffer.concat([sha256(rpId), Buffer.of(flags, 0, 0, 0, 0)]);
  for (const [name, content] of Object.entries({
    "action.txt": TEXT,
    "action.sig": sign("sha256", Buffer.concat([data, sha256(clientData)]), privateKey),
    "public_key.pem": publicKey.export({ type: "spki", format: "pem" }),
    "client_data.json": clientData,
    "authenticator_data.bin": data,
  })) {
    writeFileSync(path.join(folder, name), content);
  }
  return followRecipe("Receipts", { RP_ID: "example.com" }, "features/passkeys/README.md");
}

test.each([
  ["escaped slashes", JSON.stringify(FIELDS).replaceAll("/", "\\/")],
  [
    "another order",
    JSON.stringify({ crossOrigin: false, origin: "", challenge: "", ...(FIELDS as object) }),
  ],
  ["spaces and lines", JSON.stringify(FIELDS, null, 2)],
])("the manual's recipe takes client data with %s", (_, clientData) => {
  expect(check(clientData)).toBe("Verified OK\n");
});

test.each([
  ["another type", { type: "webauthn.create" }, {}],
  ["another challenge", { challenge: `${challenge}A` }, {}],
  ["another origin", { origin: "https://example.com.test", note: JSON.stringify(FIELDS) }, {}],
  ["another RP ID", {}, { rpId: "example.test" }],
  ["nobody was present", {}, { flags: 0 }],
])("it says: %s", (cause, fields, claims) => {
  const clientData = JSON.stringify({ ...FIELDS, ...fields });
  expect(() => check(clientData, claims)).toThrow(`Not verified: ${cause}.`);
});
