// Checks every file in the folders' manifests, in Node and in a Chromium worker under a strict
// Content-Security-Policy, and that keytool opens the .p12 that we write.
// Usage: npx tsx .ci/key-corpus.ts FOLDER...
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { build } from "esbuild";
import { exportPkcs12 } from "../features/key-tools/keys/export-pkcs12";
import { utf8 } from "../lib/keys/bytes";
import { createCertificate } from "../lib/keys/create-certificate";
import { openssl } from "../lib/keys/fixtures/openssl";
import { fixture, PASSPHRASE } from "../lib/keys/fixtures/samples";
import { generateKeyFile } from "../lib/keys/generate-key-file";
import { findBrowser } from "../scripts/runner/browser";
import { type Attempt, attempt, type Result } from "./key-corpus-attempt";
import { readManifests } from "./manifests";

const entries = process.argv.slice(2).flatMap(readManifests);
assert.ok(entries.length > 0, "Name the folders that hold the sets of keys.");

// The manifests have no RSA key, so OpenSSL writes some, and says what they must open to.
const scratch = mkdtempSync(path.join(tmpdir(), "ecp-corpus-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));
const RSA_FORMS = [
  "pkcs8 -topk8 -in key -v2 des3 -outform DER",
  "rsa -in key -traditional -aes256",
  "pkcs12 -export -inkey key -nocerts",
];
for (const key of [
  ...["2048", "2052", "-3 3072"].map((size) => openssl(`genrsa ${size}`)),
  fixture("pkcs1-rsa-8192.pem"),
]) {
  const spki = openssl("pkey -in key -pubout -outform DER", { key });
  const spki_sha256 = createHash("sha256").update(spki).digest("hex");
  for (const form of RSA_FORMS) {
    const file = path.join(scratch, `rsa-${entries.length}`);
    writeFileSync(file, openssl(`${form} -passout env:PASSPHRASE`, { key }));
    entries.push({ file, passphrase: PASSPHRASE, spki_sha256 });
  }
}

const counts = { passed: 0, failed: 0 };

async function check(name: string, test: () => Promise<void>): Promise<void> {
  try {
    await test();
    counts.passed++;
  } catch (error) {
    counts.failed++;
    console.error(`FAIL ${name}: ${error}`);
  }
}

async function checkEntries(where: string, run: (it: Attempt) => Promise<Result>): Promise<void> {
  for (const { file, passphrase, key_passphrase, refuse, ...expected } of entries) {
    await check(`${file} in ${where}`, async () => {
      const bytes = [...readFileSync(file)];
      const result = await run({ bytes, passphrase });
      if (key_passphrase) {
        const opened = await run({ bytes, passphrase, secondPassphrase: key_passphrase });
        assert.ok(opened.signs, JSON.stringify(opened));
      }
      if (refuse) return assert.ok(result.error?.includes(refuse), JSON.stringify(result));

      const { curve = null, spki_sha256, holds_certificate = result.holds_certificate } = expected;
      assert.deepEqual(result, { curve, spki_sha256, holds_certificate, signs: true });
      if (passphrase === "") return;
      assert.equal((await run({ bytes, passphrase: `${passphrase}x` })).code, "wrong_passphrase");
    });
  }
}

async function checkInChromium(): Promise<void> {
  // esbuild comes with tsx. Splitting keeps the dynamic imports apart, as the app's bundler does.
  const { outputFiles } = await build({
    stdin: {
      contents: `import { attempt } from "./key-corpus-attempt";
        onmessage = async ({ data }) => postMessage(await attempt(data));`,
      resolveDir: fileURLToPath(new URL(".", import.meta.url)),
    },
    outdir: "bundle",
    format: "esm",
    bundle: true,
    splitting: true,
    write: false,
  });
  const server = createServer(({ url }, response) => {
    const script = outputFiles.find((output) => url === `/${path.basename(output.path)}`);
    response.setHeader("Content-Security-Policy", "default-src 'none'; script-src 'self'");
    response.setHeader("Content-Type", script ? "text/javascript" : "text/html");
    response.end(script?.contents);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  const browser = await chromium.launch({ executablePath: findBrowser() });
  try {
    const page = await browser.newPage();
    const noise: string[] = [];
    page.on("console", (message) => noise.push(message.text()));
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await checkEntries("Chromium", (input) =>
      page.evaluate((message) => {
        const worker = new Worker("/stdin.js", { type: "module" });
        worker.postMessage(message);
        return new Promise<Result>((resolve, reject) => {
          worker.addEventListener("message", ({ data }) => resolve(data));
          worker.addEventListener("error", (event) => reject(new Error(event.message)));
        }).finally(() => worker.terminate());
      }, input),
    );
    await check("Chromium's console stays empty", async () => assert.deepEqual(noise, []));
  } finally {
    await browser.close();
    server.close();
  }
}

/** Copying the entry makes keytool decrypt the key, which merely listing it does not. */
async function checkKeytool(): Promise<void> {
  const passphrase = "throwaway passphrase";
  const { keyPem, key } = await generateKeyFile(passphrase);
  const terms = { username: "ann", notBefore: new Date(0), notAfter: new Date("2060-01-01") };
  const certificatePem = await createCertificate(key, terms);
  const options = { certificatePem, newPassphrase: passphrase, friendlyName: "ann" };

  const [ours, theirs] = [path.join(scratch, "ours.p12"), path.join(scratch, "theirs.p12")];
  writeFileSync(ours, await exportPkcs12(utf8(keyPem), passphrase, options));
  const source = ["-srckeystore", ours, "-srcstorepass", passphrase, "-srcalias", "ann"];
  const target = ["-destkeystore", theirs, "-deststorepass", passphrase];
  execFileSync("keytool", ["-importkeystore", "-noprompt", ...source, ...target], {
    stdio: "pipe",
  });
  const copy = await attempt({ bytes: [...readFileSync(theirs)], passphrase });
  assert.deepEqual([copy.spki_sha256, copy.holds_certificate], [key.publicKey.fingerprint, true]);
}

await checkEntries("Node", attempt);
await checkInChromium();
await check("keytool opens our .p12", checkKeytool);
console.log(`${counts.passed} passed, ${counts.failed} failed`);
if (counts.failed > 0) process.exitCode = 1;
