import type { Route } from "@playwright/test";
import { PASSPHRASE } from "../test/support/accounts";
import { Client } from "../test/support/client";
import { expect, test } from "./fixtures";
import { button, choose, expectDashboard, field, refusal } from "./steps";

test.use({ locale: "uk-UA" });

test("a browser that asks for Ukrainian is refused and signed in in it", async ({ page, user }) => {
  async function submit(file: string, passphrase: string, password: string) {
    await choose(page, "Файл ключа", file);
    await field(page, "Парольна фраза").fill(passphrase);
    await field(page, "Пароль").fill(password);
    await button(page, "Увійти").click();
  }
  await page.goto("/login");
  await expect(page.locator("html")).toHaveAttribute("lang", "uk");
  await expect(page).toHaveTitle(/^Вхід/);
  await field(page, "Ім’я користувача").fill(user.username);

  await expect(button(page, "Показати парольну фразу")).toBeVisible();

  // One refusal comes from the worker, and one from the server.
  await submit(user.key.certificate, PASSPHRASE, user.password);
  await expect(refusal(page)).toContainText("Цей файл — сертифікат, а не закритий ключ.");
  await submit(user.key.encryptedPem, PASSPHRASE, "not the password");
  await expect(refusal(page)).toContainText("Пароль неправильний.");
  await submit(user.key.encryptedPem, PASSPHRASE, user.password);
  await expectDashboard(page, user.username);
  await page.goto("/account");
  await expect(page.locator("time").first()).toHaveText(/\d{4}\sр\./);

  await page.goto("/account/recovery");
  await expect(page.getByText("10 невикористаних кодів")).toBeVisible();
  await page.goto("/account/activity");
  await expect(page.getByText("неправильний пароль, з ключем «Перший ключ»")).toBeVisible();

  await page.goto("/account");
  await field(page, "Поточний пароль").fill(user.password);
  await field(page, "Новий пароль").fill("short");
  await button(page, "Змінити пароль").click();
  await expect(refusal(page)).toHaveText("Пароль має містити щонайменше 8 символів.");

  await page.getByRole("link", { name: "Пристрої" }).click();
  await expect(page.getByRole("link", { name: "Пристрої" })).toHaveAttribute("aria-current");
});

test("the switch keeps the address and the form, and is remembered", async ({ page }) => {
  await page.goto("/login");
  await expect(button(page, "Увійти")).toBeEnabled();
  await field(page, "Ім’я користувача").fill("olena");
  await button(page, "English").click();
  await expect(field(page, "Username")).toHaveValue("olena");
  await expect(page.locator("html")).toHaveAttribute("lang", "en");
  await expect(page).toHaveURL("/login");

  await page.goto("/recover");
  await field(page, "Username").fill("olena");
  await expect(button(page, "Continue")).toBeEnabled();
  await button(page, "Українська").click();
  await expect(field(page, "Ім’я користувача")).toHaveValue("olena");
});

test("a switch while the login form is at work still gives the refusal", async ({ page, user }) => {
  await page.goto("/login");
  await field(page, "Ім’я користувача").fill(user.username);
  await field(page, "Пароль").fill("not the password");
  await choose(page, "Файл ключа", user.key.encryptedPem);
  await field(page, "Парольна фраза").fill(PASSPHRASE);
  const held = new Promise<Route>((resolve) => page.route("**/callback/credentials", resolve));
  await button(page, "Увійти").click();
  const submission = await held;
  await button(page, "English").click();
  await expect(field(page, "Username")).toBeVisible();
  await submission.continue();
  await expect(refusal(page)).toContainText(/password is wrong|Пароль неправильний/);
});

test("a client is answered in English unless it asks, with the same code", async ({ site }) => {
  const answer = async (path: string, language: string, body?: string) => {
    const init = {
      headers: { "accept-language": language },
      ...(body && { method: "POST", body }),
    };
    return (await new Client(site.url).fetch(path, init)).json();
  };
  expect(await answer("/api/me", "*")).toEqual({
    code: "signed_out",
    error: "You are signed out. Sign in and try again.",
  });
  expect(await answer("/api/me", "uk")).toEqual({
    code: "signed_out",
    error: "Ваш сеанс завершено. Увійдіть і спробуйте ще раз.",
  });
  expect(await answer("/ecp/register/check/", "uk", '{"username":"","password":"a"}')).toEqual({
    code: "invalid_request",
    error: "Поле «username» не може бути порожнім.",
  });
});
