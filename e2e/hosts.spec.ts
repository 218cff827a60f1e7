// Links that people really follow, and a CDN between the site and its users.
import { makeAccount, PASSWORD } from "../test/support/accounts";
import { expect, test } from "./fixtures";
import { button, field, fillKey, fillProfile, submitLogin } from "./steps";

const LINKS = [
  "/account/keys?a=1#part-2",
  "/account?flag&q=%D1%8F+%26#/a?b=%20",
  "/account/?x=1",
  `/account?q=${"long".repeat(525)}#end`,
];

test("a user signs in, and arrives where the link pointed @slow", async ({ page, user, site }) => {
  for (const link of LINKS) {
    await page.context().clearCookies();
    await page.goto(link);
    await submitLogin(page, user.username, user.key.encryptedPem);
    await expect(page).toHaveURL(site.url + link);
    await page.goto("about:blank");
  }
});

test("so does one who registers first @slow", async ({ page, site }) => {
  const { username, key } = await makeAccount();
  await page.goto(LINKS[0]!);
  await expect(button(page, "Sign in")).toBeEnabled();
  await page.getByRole("link", { name: "Create an account" }).click();
  await field(page, "I already have a key").check();
  await field(page, "Username").fill(username);
  await field(page, "Password").fill(PASSWORD);
  await fillProfile(page);
  await fillKey(page, key.encryptedPem);
  await button(page, "Create account").click();
  await page.getByRole("link", { name: "Continue" }).click();
  await expect(page).toHaveURL(site.url + LINKS[0]);
});

test("and one whose link holds a name and password for a proxy @slow", async ({
  page,
  user,
  site,
}) => {
  await page.goto(site.url.replace("//", "//staging:letmein@") + LINKS[0]);
  await page.waitForFunction(() => !document.URL.includes("letmein"));
  await submitLogin(page, user.username, user.key.encryptedPem);
  await expect(page).toHaveURL(site.url + LINKS[0]);
});

test("a page whose scripts a CDN has rewritten says so @slow", async ({ page }) => {
  const notice = page.getByText("This page's script did not run");
  await page.goto("/login");
  await expect(notice).toHaveCount(0);

  await page.route("**/login", async (route) => {
    const response = await route.fetch();
    const body = (await response.text()).replaceAll(
      "<script",
      '<script type="1a2b-text/javascript"',
    );
    await route.fulfill({ response, body });
  });
  await page.reload();
  await expect(notice).toBeVisible();
});
