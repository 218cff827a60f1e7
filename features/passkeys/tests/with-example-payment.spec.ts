import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "@/e2e/fixtures";
import { addPasskey, askAuthenticator, plugInAuthenticator } from "@/e2e/passkey-steps";
import { button, field, save } from "@/e2e/steps";
import { writeActionText } from "@/lib/protocol/action-text";
import { runEcp } from "@/test/support/run-ecp";

test("a passkey signs the example payment @slow", async ({ page, signedIn, site }) => {
  await plugInAuthenticator(page);
  await addPasskey(page);
  await page.goto("/account/receipts");
  await field(page, "Payee").fill("Bob");
  await field(page, "Amount").fill("1");
  await button(page, "Review and sign").click();
  await expect(field(page, "Use a passkey")).toBeChecked();
  await button(page.getByRole("dialog"), "Sign").click();
  await expect(page.getByText("You approved 1")).toBeVisible();
  const signed = "SELECT FROM receipts WHERE user_id = $1 AND assertion IS NOT NULL";
  expect(await site.sql(signed, signedIn.id)).toHaveLength(1);
});

test("a passkey's receipt verifies with the command, and with the manual's OpenSSL recipe @slow", async ({
  page,
  signedIn,
  site,
}, info) => {
  await plugInAuthenticator(page);
  await addPasskey(page);
  // Stored directly, so that this holds whichever signed actions the app has.
  const heading = {
    origin: site.url,
    username: signedIn.username,
    action: "Pay",
    time: new Date(),
  };
  const text = writeActionText({ ...heading, nonce: "5a".repeat(32) }, { payee: "Zoë" });
  const digest = Buffer.from(await crypto.subtle.digest("SHA-256", Buffer.from(text)));
  const { signature, passkey } = await askAuthenticator(page, digest);
  await site.sql(
    `INSERT INTO receipts (user_id, action, text, signature, assertion, certificate, created_at)
    SELECT user_id, 'Pay', $2, $3, $4, certificate, now() FROM keys WHERE user_id = $1 AND name = 'Phone'`,
    signedIn.id,
    text,
    signature,
    JSON.stringify(passkey),
  );

  await page.goto("/account/receipts");
  const cwd = info.outputPath("receipt");
  mkdirSync(cwd, { recursive: true });
  const files = {
    "Download receipt": "receipt",
    text: "action.txt",
    signature: "action.sig",
    "public key": "public_key.pem",
    "client data": "client_data.json",
    "authenticator data": "authenticator_data.bin",
  };
  for (const [name, file] of Object.entries(files)) {
    writeFileSync(
      path.join(cwd, file),
      await save(page, page.getByRole("link", { name, exact: true }), file),
    );
  }
  expect(await runEcp(site.databaseUrl, "receipt", "verify", path.join(cwd, "receipt"))).toContain(
    text,
  );

  const recipe = /```sh\n([^]*?)```/.exec(readFileSync("features/passkeys/README.md", "utf8"))![1]!;
  const run = (RP_ID: string) =>
    `${execFileSync("sh", ["-c", recipe], { cwd, env: { ...process.env, RP_ID } })}`;
  expect(run("localhost")).toBe("Verified OK\n");
  expect(() => run("example.com")).toThrow();
  writeFileSync(path.join(cwd, "action.txt"), text.replace("Zoë", "Eve"));
  expect(() => run("localhost")).toThrow();
});
