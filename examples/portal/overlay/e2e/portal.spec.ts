import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { Page } from "@playwright/test";
import { SMTPServer } from "smtp-server";
import { PASSPHRASE, PASSWORD } from "../test/support/accounts";

import { runEcp } from "../test/support/run-ecp";
import { test as base, expect } from "./fixtures";
import { plugInAuthenticator } from "./passkey-steps";
import * as steps from "./steps";

const { button, field, refusal } = steps;

const test = base.extend<object, { mails: string[] }>({
  // It comes before the site, whose server inherits the variable.
  mails: [
    async ({}, use) => {
      const mails: string[] = [];
      const smtp = new SMTPServer({
        authOptional: true,
        disabledCommands: ["STARTTLS"],
        onData: (stream, _, done) => text(stream).then((mail) => mails.push(mail) && done()),
      });
      await once(smtp.listen(0, "127.0.0.1"), "listening");
      process.env.SMTP_URL = `smtp://127.0.0.1:${(smtp.server.address() as AddressInfo).port}`;
      await use(mails);
      smtp.close();
    },
    { scope: "worker", auto: true },
  ],
});

async function expectRefusedAtField(page: Page, submitLabel: string) {
  await field(page, "E-mail address").fill("nonsense");
  await button(page, submitLabel).click();
  await expect(field(page, "E-mail address")).toHaveAccessibleDescription(/must be an e-mail/);
  await expect(field(page, "E-mail address")).toBeFocused();
}

test("a bad address is refused at its field, and a clash loses neither form nor key", async ({
  page,
  site,
  user,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 40[09]/);
  const [taken] = await site.sql("SELECT email FROM members WHERE user_id = $1", user.id);
  await steps.startRegistration(page, "olena");
  await field(page, "New passphrase").fill(PASSPHRASE);
  await expectRefusedAtField(page, "Continue");
  await steps.checkAccessibility(page);

  await field(page, "E-mail address").fill(String(taken!.email).toUpperCase());
  const { key } = await steps.makeAndSaveKey(page, "Create account");
  await expect(refusal(page)).toContainText("Another account already has one of these details");
  expect(await site.sql("SELECT FROM users WHERE username = 'olena'")).toEqual([]);

  await button(page, "Back to the details").click();
  await field(page, "E-mail address").fill("olena@example.com");
  await button(page, "Continue").click();
  await steps.fillKey(page, key);
  await button(page, "Create account").click();
  await page.getByRole("link", { name: "Continue" }).click();
  await steps.expectDashboard(page, "olena");
  expect(await site.sql("SELECT slug FROM members WHERE email = 'olena@example.com'")).toEqual([
    { slug: "harbour" },
  ]);
});

test("an invitation asks too, and makes no passkey before the fields are right", async ({
  page,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 400/);
  const passkeys = await plugInAuthenticator(page);
  const stdout = await runEcp(site.databaseUrl, "users", "invite", "taras", "--origin", site.url);
  await page.goto(/http\S+/.exec(stdout)![0]);
  await button(page, "Start").click();
  await field(page, "New password").fill(PASSWORD);
  await steps.fillProfile(page);
  await field(page, "Use a passkey").check();
  await expectRefusedAtField(page, "Create account");
  expect(await passkeys()).toEqual([]);

  await field(page, "E-mail address").fill("taras@example.com");
  await field(page, "Organisation").fill("nowhere");
  await button(page, "Create account").click();
  await expect(refusal(page)).toContainText("There is no such organisation.");
  await field(page, "Organisation").fill("orchard");
  await button(page, "Create account").click();
  await expect(page.getByRole("heading", { name: /recovery codes/ })).toBeVisible();
});

test.describe("a tenant's subdomain", () => {
  test.use({ locale: "uk" });

  test("has the strict policy, cached data and messages that fall back", async ({ page, site }) => {
    const home = site.url.replace("//", "//orchard.");
    const response = await page.goto(home);
    expect(response!.headers()["content-security-policy"]).toMatch(/'nonce-.*ancestors 'none'/);
    await expect(page.getByRole("heading")).toHaveText("The documents of Orchard Supplies");
    await expect(button(page, "English")).toBeEnabled();

    await site.sql("UPDATE organisations SET name = 'Changed' WHERE slug = 'orchard'");
    await page.reload();
    await expect(page.getByRole("heading")).toHaveText("The documents of Orchard Supplies");
    await page.getByRole("link", { name: "Увійти" }).click();
    await expect(page).toHaveURL(`${home}/login?next=%2Fdocuments`);
    await expect.poll(() => site.sql("SELECT FROM visits WHERE count >= 2")).toHaveLength(1);
  });

  test("is as closed as the page that it leads to", async ({ page, site, user, context }) => {
    const home = site.url.replace("//", "//harbour.");
    const turnedAway = await page.goto(`${home}/members`);
    const redirect = await turnedAway!.request().redirectedFrom()!.response();
    expect(redirect!.status()).toBe(307);
    await expect(page).toHaveURL(`${home}/login?next=%2Fmembers`);

    await context.addCookies(
      [...user.client.cookies].map(([name, value]) => ({ name, value, url: home })),
    );
    await page.goto(`${home}/members`);
    await expect(page.getByRole("heading")).toContainText("Members: ");
  });
});

test("a document is framed and signed, and a stranger checks the receipt", async ({
  page,
  signedIn,
  context,
  site,
}) => {
  const pdf = Buffer.from(
    "%PDF-1.1\n1 0 obj<</Pages<</Kids[<</MediaBox[0 0 99 99]>>]>>>>endobj\ntrailer<</Root 1 0 R>>",
  );
  await page.goto("/papers");
  await field(page, "Title").fill("Lease");
  await field(page, "PDF").setInputFiles({
    name: "a.pdf",
    mimeType: "application/pdf",
    buffer: pdf,
  });
  const framed = page.waitForResponse(/\/pdf$/);
  await button(page, "Upload").click();
  expect((await framed).headers()).toMatchObject({
    "content-security-policy": "frame-ancestors 'self'",
    "x-frame-options": "SAMEORIGIN",
  });
  await expect.poll(() => page.frames().map((it) => it.url())).toContain(`${page.url()}/pdf`);

  await button(page, "Review and sign").click();
  await steps.fillKey(page.getByRole("dialog"), signedIn.key.encryptedPem);
  await button(page, "Sign").click();
  const receipt = await steps.save(page, page.locator("a[href$='/receipt']"), /receipt/);

  await context.clearCookies();
  await page.goto("/check-receipt");
  await steps.choose(page, "Receipt", receipt, "receipt.json");
  await steps.choose(page, "Document (optional)", pdf, "lease.pdf");
  await button(page, "Check").click();
  await expect(page.getByText("The receipt names this file's SHA-256, as “sha256”.")).toBeVisible();
  expect(site.output()).not.toMatch(/error/i);
});

test("mail tells of a certificate that ends, a new password, and the deletion", async ({
  page,
  signedIn,
  site,
  mails,
}) => {
  const [member] = await site.sql("SELECT email FROM members WHERE user_id = $1", signedIn.id);
  const own = () => mails.filter((mail) => mail.includes(`To: ${member!.email}`));
  const subjects = () => own().map((mail) => /^Subject: (.*)/m.exec(mail)![1]);
  await site.sql(
    "UPDATE keys SET not_after = now() + interval '9 days' WHERE user_id = $1",
    signedIn.id,
  );
  await Promise.all([runEcp(site.databaseUrl, "cleanup"), runEcp(site.databaseUrl, "cleanup")]);
  expect(own()).toEqual([expect.stringMatching(/First key\s+Ends: /)]);

  await page.goto("/account");
  await field(page, "Current password").fill(PASSWORD);
  await field(page, "New password").fill("some new words");
  await button(page, "Change password").click();
  await expect.poll(subjects).toContain("Password changed");
  await runEcp(site.databaseUrl, "users", "delete", signedIn.username);
  expect(subjects()).toEqual(["Certificate ends soon", "Password changed", "Account deleted"]);
});
