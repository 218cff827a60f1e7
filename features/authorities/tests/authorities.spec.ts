import { execFile } from "node:child_process";
import { createPrivateKey } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test as base } from "@/e2e/fixtures";
import {
  button,
  card,
  checkAccessibility,
  choose,
  expectDashboard,
  field,
  fillKey,
  fillProfile,
  refusal,
  signOut,
  submitLogin,
} from "@/e2e/steps";
import { withConnection } from "@/scripts/database/connect";
import { freePort } from "@/scripts/launcher/ports";
import { PROJECT_ROOT } from "@/scripts/launcher/project";
import { PASSPHRASE, PASSWORD } from "@/test/support/accounts";
import { startChild } from "@/test/support/child";
import { Client } from "@/test/support/client";
import { createDatabase } from "@/test/support/database";
import { TEST_AUTH_SECRET, testEnvironment } from "@/test/support/environment";
import { createRoot, removeAuthorities, writePkcs12 } from "@/test/support/openssl-ca";
import { keyOf, startPublisher } from "@/test/support/publisher";
import { runEcp } from "@/test/support/run-ecp";
import { startServer } from "@/test/support/server";

type Start = (env?: Record<string, string>) => Promise<{ url: string; databaseUrl: string }>;

// An authority changes the pages for everyone, so each test has a site of its own.
const test = base.extend<{ startOwnSite: Start }>({
  startOwnSite: async ({ page }, use) => {
    const database = await createDatabase();
    let server: Awaited<ReturnType<typeof startServer>> | undefined;
    await use(async (env) => {
      server = await startServer({ databaseUrl: database.url, env });
      return { url: server.url, databaseUrl: database.url };
    });
    await page.close();
    await server?.stop();
    await database.stop();
  },
});
test.afterAll(removeAuthorities);
test.setTimeout(180_000);

test("the manual's steps lead from openssl ca to a sign-in and a revocation @slow", async ({
  page,
  startOwnSite,
  expectedErrors,
}) => {
  const { url, databaseUrl } = await startOwnSite();
  const port = await freePort();
  const manual = readFileSync("features/authorities/README.md", "utf8").replaceAll(
    "8081",
    `${port}`,
  );
  const [makeCa, publish, trust, issue, revoke] = Array.from(
    manual.matchAll(/```sh\n([^]*?)```/g),
    ([, block]) => block!,
  );
  const folder = mkdtempSync(path.join(tmpdir(), "ecp-manual-"));
  const cwd = path.join(folder, ".data/ca");
  const env = testEnvironment({
    DATABASE_URL: databaseUrl,
    AUTH_SECRET: TEST_AUTH_SECRET,
    PROJECT_ROOT,
  });
  // The folder is outside the project, so npm has to be told where that is.
  const npm = 'npm() { command npm --prefix "$PROJECT_ROOT" "$@"; }';
  const run = (block?: string, where = cwd) =>
    promisify(execFile)("bash", ["-ec", `${npm}\n${block}`], { cwd: where, env });

  await run(makeCa, folder);
  const publisher = startChild("bash", ["-c", `exec ${publish}`], { cwd });
  try {
    await publisher.until(() => fetch(`http://127.0.0.1:${port}`).then(Boolean, () => false));
    await run(trust);
    await run(issue);
    const [file, passphrase] = [readFileSync(path.join(cwd, "test.p12")), "only-for-this-trial"];

    await page.goto(`${url}/register`);
    await fillProfile(page);
    await page.getByLabel("I already have a key").check();
    await expect(page.getByText("This site trusts certificates from staff.")).toBeVisible();
    await fillKey(page, file, passphrase);
    await field(page, "Password").fill(PASSWORD);
    await expect(field(page, "Username")).toHaveValue("test.user");
    await expect(page.getByRole("status")).toContainText("staff vouches for you as Test User");
    await checkAccessibility(page);
    await button(page, "Create account").click();
    await expect(page.getByRole("heading", { name: /recovery codes/i })).toBeVisible();

    await page.goto(`${url}/dashboard`);
    await signOut(page);
    await submitLogin(page, "test.user", file, { passphrase });
    await expectDashboard(page, "test.user");
    await page.goto(`${url}/account`);
    await expect(card(page, "Your certificate")).toContainText(/Vouched for by\s*staff/);
    await withConnection(databaseUrl, (client) =>
      client.query("INSERT INTO role_grants SELECT id, 'admin' FROM users"),
    );
    if (existsSync("app/(protected)/admin")) {
      await page.goto(`${url}/admin`);
      await expect(card(page, "Authority: staff")).toContainText("Working");
    }

    await run(revoke);
    await page.goto(`${url}/dashboard`);
    expectedErrors.push(/status of 400/);
    await submitLogin(page, "test.user", file, { passphrase });
    await expect(refusal(page)).toContainText("revoked by its authority");
  } finally {
    await publisher.stop();
    rmSync(folder, { recursive: true });
  }
});

test("where self-signed keys are refused, a .p12 brings its chain, and a renewal signs in as .key and .cer @slow", async ({
  page,
  startOwnSite,
}) => {
  const { url, databaseUrl } = await startOwnSite({ ECP_SELF_SIGNED: "refuse" });
  const root = createRoot();
  const issuing = root.intermediate();
  const subject = "/CN=Олена Коваль/serialNumber=TINUA-1";
  await runEcp(
    databaseUrl,
    "authorities",
    "add",
    "State",
    root.certificatePath,
    "--identity",
    "serialNumber",
    "--no-revocation",
  );

  await page.goto(`${url}/register`);
  await fillProfile(page);
  await expect(page.getByLabel(/Make a new/)).toHaveCount(0);
  await field(page, "Username").fill("olena");
  await field(page, "Password").fill(PASSWORD);
  await fillKey(page, readFileSync(writePkcs12(issuing.issue({ subject }), PASSPHRASE, [issuing])));
  await button(page, "Create account").click();
  await expect(page.getByRole("heading", { name: /recovery codes/i })).toBeVisible();
  await page.goto(`${url}/dashboard`);
  await signOut(page);

  const renewed = root.issue({ subject, key: "rsa:2048" });
  const locked = {
    type: "pkcs8",
    format: "der",
    cipher: "des-ede3-cbc",
    passphrase: PASSPHRASE,
  } as const;
  await submitLogin(page, "olena", createPrivateKey(renewed.keyPem).export(locked));
  const cer = Buffer.from(renewed.certificatePem.replace(/-----.+/g, ""), "base64");
  await choose(page, "Certificate (optional)", cer, "new.cer");
  await button(page, "Sign in").click();
  await expectDashboard(page, "olena");
  await page.goto(`${url}/account/keys`);
  await expect(card(page, "Renewed certificate")).toContainText(/Vouched for by\s*State/);
});

base("an issuer that nobody verified is not shown as one", async ({ page, signedIn }) => {
  await page.goto("/account");
  await expect(card(page, "Your certificate")).toContainText("it is self-signed");
  const forged = createRoot({ subject: "/CN=The Government" }).issue({
    subject: `/CN=${signedIn.username}`,
  });
  const body = new URLSearchParams({ certificate: forged.certificatePem });
  await signedIn.client.fetch("/ecp/certificate/", { method: "POST", body });
  await page.reload();
  await expect(card(page, "Your certificate")).toContainText("Not verified: CN=The Government");
  await expect(card(page, "Your certificate")).not.toContainText("Vouched");
});

test("a reset keeps a holder's certificate, a renewal recovers a password, and a hold is told as one @slow", async ({
  page,
  startOwnSite,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  const { url, databaseUrl } = await startOwnSite();
  const sql = (text: string) => withConnection(databaseUrl, (client) => client.query(text));
  const ca = createRoot();
  const terms = ["--identity", "serialNumber", "--no-revocation"];
  await runEcp(databaseUrl, "authorities", "add", "staff", ca.certificatePath, ...terms);
  const subject = "/CN=Zoë Lee/serialNumber=E-7";
  const [first, renewed] = [ca.issue({ subject }), ca.issue({ subject })];
  await new Client(url).register({ username: "zoe", password: PASSWORD, key: keyOf(first) });

  await page.goto(
    (await runEcp(databaseUrl, "users", "reset", "zoe", "--origin", url)).split("\n")[1]!,
  );
  await button(page, "Start").click();
  await expect(field(page, "I already have a key")).toBeChecked();
  await field(page, "Make a new key").check();
  await expect(page.getByText("This bars the key of your certificate from staff")).toBeVisible();
  await checkAccessibility(page);
  await field(page, "I already have a key").check();
  await field(page, "New password").fill(PASSWORD);
  await fillKey(page, readFileSync(writePkcs12(first, PASSPHRASE)));
  await button(page, "Reset my account").click();
  const code = await page
    .getByRole("list", { name: "Recovery codes" })
    .getByRole("listitem")
    .first()
    .innerText();
  await page.context().clearCookies();

  await sql("UPDATE keys SET not_after = now() - interval '1 hour'");
  await page.goto(`${url}/login`);
  await submitLogin(page, "zoe", first.keyPem, { passphrase: "" });
  await expect(refusal(page)).toContainText("Use its renewal from your authority");
  await expect(field(page, "Renew the certificate as I sign in")).toBeHidden();

  await page.goto(`${url}/recover`);
  await field(page, "I forgot my password").check();
  await field(page, "Username").fill("zoe");
  await field(page, "Recovery code").fill(code);
  await field(page, "New password").fill("some new words");
  await fillKey(page, renewed.keyPem, "");
  await button(page, "Set the new password").click();
  await choose(page, "Certificate (optional)", renewed.certificatePem);
  await button(page, "Set the new password").click();
  await expectDashboard(page, "zoe");
  await signOut(page);

  const publisher = await startPublisher();
  ca.hold(renewed);
  const crl = ["--crl", publisher.publish("/ca.crl", ca.list().der), "--replace"];
  await runEcp(
    databaseUrl,
    "authorities",
    "add",
    "staff",
    ca.certificatePath,
    ...terms.slice(0, 2),
    ...crl,
  );
  publisher.stop();
  await submitLogin(page, "zoe", renewed.keyPem, { password: "some new words", passphrase: "" });
  await expect(refusal(page)).toContainText("is on hold");
  expect(await runEcp(databaseUrl, "users", "list")).toMatch(/^held .* zoe$/m);
  expect(await runEcp(databaseUrl, "users", "show", "zoe")).toMatch(
    /staff: E-7, Zoë Lee.*held. staff has put.*put on hold by its authority.*By the authority staff/s,
  );
});
