import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { expect, test } from "@/e2e/fixtures";
import { button, card, field, fillKey, fillProfile } from "@/e2e/steps";
import { PASSPHRASE, PASSWORD } from "@/test/support/accounts";
import { createDatabase } from "@/test/support/database";
import { runEcp } from "@/test/support/run-ecp";
import { startServer } from "@/test/support/server";

const NEW_KEY = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc";

test("a holder registers with the certificate of a trusted authority", async ({ page }) => {
  const cwd = test.info().outputPath();
  mkdirSync(cwd, { recursive: true });
  const openssl = (words: string, ...more: string[]) =>
    execFileSync("openssl", [...words.split(" "), ...more], { cwd, stdio: "pipe" });
  openssl(`${NEW_KEY} -keyout ca.key -out ca.pem -subj /CN=Staff`);
  openssl(
    `${NEW_KEY} -keyout own.key -out own.pem -CA ca.pem -CAkey ca.key -subj /CN=Holder/serialNumber=E-1`,
    ...["-addext", "basicConstraints=CA:FALSE", "-addext", "keyUsage=digitalSignature"],
  );
  openssl("pkcs12 -export -inkey own.key -in own.pem -out own.p12 -passout", `pass:${PASSPHRASE}`);

  // An authority changes the pages for everyone, so this test has a site of its own.
  const database = await createDatabase();
  const terms = ["--identity", "serialNumber", "--no-revocation"];
  await runEcp(database.url, "authorities", "add", "staff", `${cwd}/ca.pem`, ...terms);
  const server = await startServer({ databaseUrl: database.url });
  try {
    await page.goto(`${server.url}/register`);
    await fillProfile(page);
    await field(page, "I already have a key").check();
    await fillKey(page, readFileSync(`${cwd}/own.p12`));
    await field(page, "Password").fill(PASSWORD);
    await expect(page.getByRole("status")).toContainText("staff vouches for you as Holder");
    await button(page, "Create account").click();
    await expect(page.getByRole("heading", { name: /recovery codes/i })).toBeVisible();
    await page.goto(`${server.url}/account`);
    await expect(card(page, "Your certificate")).toContainText(/Vouched for by\s*staff/);
  } finally {
    await page.close();
    await server.stop();
    await database.stop();
  }
});
