// Enrols each file that a manifest gives a username, under that name and no other, and signs in.
// Usage: npx tsx --conditions=react-server .ci/key-enrolment.ts FOLDER
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { openKeyFile } from "../lib/keys/open-key-file";
import { signChallenge } from "../lib/keys/signature";
import type { Credentials } from "../lib/protocol/schemas";
import { register } from "../lib/server/accounts/register";
import { authenticate } from "../lib/server/sign-in/authenticate";
import { issueChallenge } from "../lib/server/sign-in/challenges";
import { PASSWORD } from "../test/support/accounts";
import { readManifests } from "./manifests";
import { withDatabase } from "./with-database";

/** Inside the window of the files' certificates. */
const now = new Date("2027-01-15T12:00:00Z");

const folder = process.argv[2] ?? assert.fail("Name the folder that holds manifest.json.");

await withDatabase(async () => {
  let passed = 0;
  for (const { file, passphrase, key_passphrase, username } of readManifests(folder)) {
    if (!username) continue;
    const key = await openKeyFile(readFileSync(file), passphrase, key_passphrase);
    const certificate = key.certificatePem ?? assert.fail(`${file} gave no certificate.`);
    const context = { address: `192.0.2.${passed + 1}`, userAgent: "", now };
    const as = async (name: string): Promise<Credentials & { certificate: string }> => {
      const { nonce, nonce_id } = await issueChallenge(context);
      const signature = await signChallenge(key.privateKey, nonce);
      return { username: name, password: PASSWORD, nonce_id, signature, certificate };
    };

    await assert.rejects(register(await as(`x${username}`), context), {
      code: "invalid_certificate",
    });
    await register(await as(username), context);
    assert.equal((await authenticate(await as(username), context)).user.username, username);
    passed++;
  }
  assert.ok(passed > 0, "No entry has a username.");
  console.log(`${passed} passed`);
});
