import { makeKey, PASSPHRASE, PASSWORD } from "../test/support/accounts";
import { expect, test } from "./fixtures";
import {
  button,
  checkAccessibility,
  expectDashboard,
  field,
  fillKey,
  recordRequests,
  refusal,
  signOut,
  submitLogin,
} from "./steps";

test("sign-in returns to the page that was asked for", async ({ page, user }) => {
  await page.goto("/account/activity?page=1");
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expect(page).toHaveURL("/account/activity?page=1");
});

test("sign-in does not lead to another site", async ({ page, user }) => {
  await page.goto("/login?next=/.//elsewhere.test");
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expectDashboard(page, user.username);
});

test("each failure says what to do and keeps what was typed", async ({
  page,
  user,
  site,
  expectedErrors,
}) => {
  const { username, key } = user;
  const requests = recordRequests(page);
  await page.goto("/login");
  const expectRefusal = async (message: string | RegExp) => {
    await expect(refusal(page)).toContainText(message);
    await expect(field(page, "Username")).toHaveValue(username);
    for (const label of ["Password", "Key file", "Passphrase"]) {
      await expect(field(page, label)).not.toHaveValue("");
    }
  };

  await submitLogin(page, username, key.encryptedPem, { passphrase: "a wrong guess" });
  await expectRefusal("passphrase does not open");
  await expect(field(page, "Passphrase")).toBeFocused();
  await submitLogin(page, username, key.certificate);
  await expectRefusal(/certificate.*private_key\.pem/);
  expect(requests.filter((it) => /\/(ecp|api)\//.test(it.split("\n")[0]!))).toEqual([]);

  await submitLogin(page, username, (await makeKey(username)).encryptedPem);
  await expectRefusal("does not belong to that account");
  await site.sql("UPDATE users SET failed_attempts = 9 WHERE id = $1", user.id);
  await submitLogin(page, username, key.encryptedPem, { password: "a wrong guess" });
  await expectRefusal("password is wrong");

  expectedErrors.push(/status of 429/);
  await submitLogin(page, username, key.encryptedPem);
  await expectRefusal("Too many wrong passwords. Try again in 8 minutes.");

  await site.sql("UPDATE keys SET not_after = '2020-01-01' WHERE user_id = $1", user.id);
  await button(page, "Sign in").click();
  await expectRefusal("has expired. Press “Sign in” again to renew it.");
  await checkAccessibility(page);

  expectedErrors.push(/ERR_INTERNET_DISCONNECTED/);
  await page.context().setOffline(true);
  await button(page, "Sign in").click();
  await expectRefusal("The server did not answer");
});

test("a form that is submitted before its script has loaded sends nothing", async ({
  page,
  user,
  expectedErrors,
}) => {
  expectedErrors.push(/ERR_FAILED/);
  await page.route("**/*.js", (route) => route.abort());
  await page.goto("/login");
  await field(page, "Username").fill(user.username);
  await field(page, "Password").fill(PASSWORD);
  await fillKey(page, user.key.encryptedPem);
  const requests = recordRequests(page);

  await field(page, "Passphrase").press("Enter");
  // As a password manager does it, which a disabled button does not stop.
  await page.locator("form").evaluate((form: HTMLFormElement) => form.submit());
  await page.evaluate(() => fetch("/api/health"));
  expect(requests.map((it) => it.split("\n")[0])).toEqual([expect.stringMatching(/api\/health$/)]);
});

test("on plain HTTP the page says so, and sends nothing", async ({
  page,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/Cross-Origin-Opener-Policy header has been ignored/);
  // The browser believes that it is on another host, while this test's server answers.
  await page.route("http://plain.test/**", async (route) => {
    const url = route.request().url().replace("http://plain.test", site.url);
    await route.fulfill({ response: await route.fetch({ url }) });
  });
  await page.goto("http://plain.test/login");
  await expect(refusal(page)).toContainText("only on HTTPS");
  const requests = recordRequests(page);
  await submitLogin(page, "alice", "a key");
  expect(requests.filter((it) => /\/(ecp|api)\//.test(it.split("\n")[0]!))).toEqual([]);
  await page.unrouteAll({ behavior: "ignoreErrors" });
});

test("secrets are masked, can be pasted, and are named for password managers", async ({ page }) => {
  await page.goto("/login");
  await expect(field(page, "Username")).toHaveAttribute("autocomplete", "username");
  await expect(field(page, "Password")).toHaveAttribute("autocomplete", "current-password");
  await field(page, "Username").fill("from the clipboard");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.press("ControlOrMeta+C");
  for (const secret of [field(page, "Password"), field(page, "Passphrase")]) {
    await expect(secret).toHaveAttribute("type", "password");
    await secret.press("ControlOrMeta+V");
    await expect(secret).toHaveValue("from the clipboard");
  }
});

test("the file can be dropped on its field", async ({ page, user }) => {
  await page.goto("/login");
  await expect(button(page, "Sign in")).toBeEnabled();
  const dataTransfer = await page.evaluateHandle((pem) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([pem], "dropped.pem"));
    return transfer;
  }, user.key.encryptedPem);
  await field(page, "Key file").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByText("dropped.pem")).toBeVisible();
  await field(page, "Username").fill(user.username);
  await field(page, "Password").fill(PASSWORD);
  await field(page, "Passphrase").fill(PASSPHRASE);
  await button(page, "Sign in").click();
  await expectDashboard(page, user.username);
});

test("a device remembers only an encrypted file, still asks for its passphrase, and forgets it", async ({
  page,
  user,
}) => {
  const stored = () =>
    page.evaluate(() => Object.values(localStorage).map((it) => atob(JSON.parse(it).base64)));
  await page.goto("/login");
  await field(page, "Remember this file on this device").check();
  await submitLogin(page, user.username, user.key.pem, { passphrase: "" });
  await expect(refusal(page)).toContainText("cannot be remembered");
  expect(await stored()).toEqual([]);

  await submitLogin(page, user.username, user.key.encryptedPem);
  await signOut(page);
  expect(await stored()).toEqual([user.key.encryptedPem]);
  await expect(button(page, "Forget it")).toBeVisible();
  await field(page, "Username").fill(user.username);
  await field(page, "Password").fill(PASSWORD);
  await button(page, "Sign in").click();
  await expect(refusal(page)).toContainText("passphrase");
  await field(page, "Passphrase").fill(PASSPHRASE);
  await button(page, "Sign in").click();
  await signOut(page);

  await button(page, "Forget it").click();
  await expect(field(page, "Key file")).toHaveValue("");
  expect(await stored()).toEqual([]);
});
