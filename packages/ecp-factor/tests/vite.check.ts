import { existsSync, readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import { pathToFileURL } from "node:url";
import { expect, test, type Page, type Route } from "@playwright/test";
import { readManifests } from "@/.ci/manifests";
import { PASSPHRASE, sample } from "@/lib/keys/fixtures/samples";
import { freePort } from "@/scripts/launcher/ports";
import { projectPath } from "@/scripts/launcher/project";
import { expectAccessible, INSTALLED_IN, keyFile, scriptsOf } from "./steps";

test.describe.configure({ mode: "parallel" });

const { keys, server: packed } = await import(`${pathToFileURL(INSTALLED_IN)}/packed.mjs`);

const [nonces, stored] = [new Map(), new Map()];
const allowedOrigins: string[] = [];
const factor = packed.createFactor({
  allowedOrigins,
  store: {
    countRequest: async (_bucket, { expiresAt }) => ({ count: 1, expiresAt }),
    addNonce: async (id, nonce) => void nonces.set(id, nonce),
    takeNonce: async (id) => [nonces.get(id) ?? null, nonces.delete(id)][0],
    findKey: async (id) => stored.get(id) ?? null,
    saveKey: async (id, key) => Boolean(stored.set(id, key)),
  },
});

async function answer(request: IncomingMessage, response: ServerResponse, next: () => void) {
  if (request.url === "/sent")
    return void request.pipe(response.setHeader("Content-Type", "text/plain"));
  if (!/^\/ecp\/challenge\/?$/.test(request.url!)) return next();
  const headers = request.headers as Record<string, string>;
  const made = await factor.challenge(new Request("http://localhost/", { headers }));
  response.writeHead(made.status, Object.fromEntries(made.headers)).end(await made.text());
}

/** Vite with no setting of its own, beside the two routes and a strict policy for the build. */
async function serve(mode: "preview" | "dev") {
  const vite = await import(`${pathToFileURL(INSTALLED_IN)}/node_modules/vite/dist/node/index.js`);
  const addRoutes = ({ middlewares }) => void middlewares.use(answer);
  const listen = { host: "127.0.0.1", port: await freePort() };
  const config = {
    root: INSTALLED_IN,
    logLevel: "error",
    plugins: [{ name: "routes", configureServer: addRoutes, configurePreviewServer: addRoutes }],
    server: listen,
    preview: {
      ...listen,
      headers: { "Content-Security-Policy": "default-src 'self'; img-src data:" },
    },
  };
  const server =
    mode === "dev" ? await (await vite.createServer(config)).listen() : await vite.preview(config);
  return { url: `http://127.0.0.1:${listen.port}/`, close: () => server.close() };
}

let site: Awaited<ReturnType<typeof serve>>;
test.beforeAll(async () => void (site = await serve("preview")));
test.afterAll(() => site.close());

async function submit(page: Page, file: string | Uint8Array, passphrase: string) {
  await page.locator("[type=file]").setInputFiles(keyFile(file));
  await page.getByLabel(/^(Passphrase|Парольна фраза)$/).fill(passphrase);
  await page.keyboard.press("Enter");
}

const sentBy = async (page: Page) => JSON.parse(await page.locator("pre").innerText());
const ALWAYS = { notBefore: new Date(0), notAfter: new Date("2100-01-01") };

for (const mode of ["preview", "dev"] as const) {
  test(`a key is made, saved and enrolled, and then signs, under vite ${mode}`, async ({
    page,
  }) => {
    const { url, close } = await serve(mode);
    // The certificate's dates must come from the server.
    await page.clock.setFixedTime(new Date("2011-01-01"));
    await page.goto(`${url}?enrol`);
    await page.getByLabel("New passphrase").fill("password");
    await page.keyboard.press("Enter");
    await expect(page.getByRole("alert")).toContainText("common");
    await page.getByLabel("New passphrase").fill(PASSPHRASE);
    await page.keyboard.press("Enter");
    await expect(page.getByRole("button", { name: "Save private_key.pem" })).toBeFocused();
    const downloading = page.waitForEvent("download");
    await page.keyboard.press("Enter");
    const file = readFileSync(await (await downloading).path());

    await submit(page, (await sample()).encryptedPem, PASSPHRASE);
    await expect(page.getByRole("alert")).toContainText("That is another key.");
    await submit(page, file, PASSPHRASE);
    const enrolment = await sentBy(page);
    expect(Object.keys(enrolment)).toEqual(["certificate", "nonce_id", "signature"]);
    const { notAfter } = await factor.enrol({ id: mode, username: "ann" }, enrolment);
    expect(Math.round((notAfter - Date.now()) / 86_400_000)).toBe(30);

    await page.goto(`${url}?sign`);
    await submit(page, file, PASSPHRASE);
    await factor.verify(mode, await sentBy(page));
    await close();
  });
}

test("a key that the user already has is enrolled", async ({ page }) => {
  const { key, encryptedPem } = await sample("RSA");
  await page.goto(`${site.url}?enrol`);
  await page.getByLabel("New passphrase").waitFor();
  await expectAccessible(page);
  await page.getByRole("button", { name: "I already have a key" }).click();
  await expect(page.getByLabel("Key file")).toBeFocused();
  await expectAccessible(page);
  await submit(page, encryptedPem, PASSPHRASE);
  const { fingerprint } = await factor.enrol({ id: "own", username: "ann" }, await sentBy(page));
  expect(fingerprint).toBe(key.publicKey.fingerprint);
});

test("a plain form sends the proof and its button, and neither file nor passphrase", async ({
  page,
}) => {
  await page.goto(`${site.url}?native`);
  await submit(page, (await sample()).encryptedPem, PASSPHRASE);
  await page.waitForURL("**/sent");
  await expect(page.locator("body")).toHaveText(
    /^remark=&nonce_id=\d+&signature=[\da-f]+&choice=in$/,
  );
});

test("a refusal is announced in the app's words, at its field, and nothing is sent", async ({
  page,
}) => {
  await page.goto(`${site.url}?ukrainian`);
  await expect(page.getByLabel("Файл ключа")).toBeVisible();
  await submit(page, (await sample()).encryptedPem, "another passphrase");
  await expect(page.getByRole("alert")).toContainText("Парольна фраза не відкриває");
  await expect(page.getByLabel("Парольна фраза")).toBeFocused();
  await expect(page.getByLabel("Парольна фраза")).toHaveAttribute("aria-invalid", "true");
  await expect(page.locator("pre")).toHaveCount(0);
  await expectAccessible(page);
});

test("a challenge that is refused, or is none, is told in a sentence", async ({ page }) => {
  const { plainPem } = await sample();
  await page.goto(`${site.url}?sign`);
  for (const [reply, sentence] of [
    [
      { status: 429, json: { code: "too_many_requests", error: "Too many requests." } },
      "Too many requests.",
    ],
    [{ status: 502, body: "<h1>Bad gateway</h1>" }, "The server did not answer."],
    [{ json: { nonce_id: 1, nonce: "I owe you everything" } }, "challenge"],
  ] as const) {
    await page.route(/\/ecp\/challenge/, (route) => route.fulfill(reply));
    await submit(page, plainPem, "");
    await expect(page.getByRole("alert")).toContainText(sentence);
  }
  await expect(page.locator("pre")).toHaveCount(0);
});

test("a challenge takes one request, or two where only the last slash answers", async ({
  page,
}) => {
  const { plainPem } = await sample();
  const asked: string[] = [];
  page.on("request", (it) => it.url().includes("/ecp/") && asked.push(new URL(it.url()).pathname));
  for (const expected of [["/ecp/challenge"], ["/ecp/challenge", "/ecp/challenge/"]]) {
    await page.goto(`${site.url}?sign`);
    await submit(page, plainPem, "");
    expect(await sentBy(page)).toHaveProperty("signature");
    expect(asked.splice(0)).toEqual(expected);
    await page.route("**/ecp/challenge", (route) =>
      route.fulfill({ status: 404, body: "Not found" }),
    );
  }
});

test("the challenge may come from another origin, once that allows the page's", async ({
  page,
}) => {
  const { plainPem } = await sample();
  const pages = await serve("dev");
  await page.goto(`${pages.url}?challengeUrl=${site.url}ecp/challenge`);
  await submit(page, plainPem, "");
  await expect(page.getByRole("alert")).toBeVisible();
  allowedOrigins.push(new URL(pages.url).origin);
  await submit(page, plainPem, "");
  expect(await sentBy(page)).toHaveProperty("signature");
  await pages.close();
});

test("a worker opens the key, and the page takes input meanwhile", async ({ page }) => {
  await page.goto(`${site.url}?sign`);
  const held = new Promise<Route>((resolve) => page.route("**/key-worker*", resolve));
  await submit(page, (await sample()).encryptedPem, PASSPHRASE);
  await page.getByLabel("Remark").pressSequentially("typed meanwhile");
  await expect(page.getByRole("status")).toHaveText("Opening your key…");
  await (await held).continue();
  expect((await sentBy(page)).remark).toBe("typed meanwhile");
});

test("the fields add at most 8 kB before a file is chosen", async ({ page }) => {
  const total = (sizes: Map<string, number>) => [...sizes.values()].reduce((a, b) => a + b);
  const without = total(await scriptsOf(page, site.url));
  const bytes = total(await scriptsOf(page, `${site.url}?sign`)) - without;
  console.log(`Under Vite, the fields add ${bytes} gzipped bytes of script.`);
  expect(bytes).toBeGreaterThan(1_000);
  expect(bytes).toBeLessThanOrEqual(8_000);
});

test("the entries share their error classes", async () => {
  await expect(keys.openKeyFile(new Uint8Array(), "")).rejects.toBeInstanceOf(packed.ECPAuthError);
  await expect(factor.verify("ann", { nonce_id: 1, signature: "00" })).rejects.toBeInstanceOf(
    keys.NonceNotFoundError,
  );
});

const folders = ["lib/keys/fixtures", "../shared/keys", "../shared/reported"];
for (const folder of folders.filter((it) => existsSync(projectPath(it)))) {
  test(`each file in ${folder} gives its result, in Node.js and in the fields`, async ({
    page,
  }) => {
    test.setTimeout(600_000);
    const entries = readManifests(projectPath(folder));
    for (const { file, passphrase, key_passphrase, refuse, spki_sha256 } of entries) {
      const bytes = readFileSync(file);
      await page.goto(`${site.url}?sign`);
      await submit(page, bytes, passphrase);
      const result = await keys.openKeyFile(bytes, passphrase).catch((error: Error) => error);
      if (refuse) {
        expect(result.message, file).toContain(refuse);
        await expect(page.getByRole("alert"), file).toHaveText(result.message);
        if (!key_passphrase) continue;
        await expect(page.getByLabel("Second password")).toBeFocused();
        await page.keyboard.insertText(key_passphrase);
        await page.keyboard.press("Enter");
      } else expect(result.publicKey?.fingerprint, file).toBe(spki_sha256);

      const key = refuse ? await keys.openKeyFile(bytes, passphrase, key_passphrase) : result;
      stored.set(file, { ...key.publicKey, ...ALWAYS });
      await factor.verify(file, await sentBy(page));
    }
    console.log(`${entries.length} files of ${folder} agree.`);
  });
}
