import { expect, test } from "vitest";
import { checkNewPassphrase, checkNewPassword } from "./secret-strength";

test.each([
  ["seven77", /at least 8/],
  ["🔑🗝🔐🔒", /at least 8/],
  ["xyzzy".repeat(52), /at most 256/],
  ["Password123", /common/],
  ["12345678", /common/],
  ["aaaaaaaaaaaa", /common/],
  ["Long.Username", /username/],
])("the password %s is refused", async (password, message) => {
  await expect(checkNewPassword(password, "long.username")).rejects.toMatchObject({
    code: "weak_password",
    message: expect.stringMatching(message),
  });
});

test.each([
  "only lower case",
  " spaces ",
  "пароль з пробілами",
  "30571946",
  "q".padEnd(256, "wide "),
])("the password %j needs no digit, capital or sign", (password) =>
  expect(checkNewPassword(password, "alice")).resolves.toBeUndefined(),
);

test("a passphrase may not be the password", async () => {
  await expect(
    checkNewPassphrase("plum orbit lantern", { password: "plum orbit lantern" }),
  ).rejects.toMatchObject({ code: "weak_passphrase" });
});

test("a secret is judged alike in NFC and NFD", async () => {
  const nfd = (text: string): string => text.normalize("NFD");
  await expect(checkNewPassword(nfd("한국어암호"), "alice")).rejects.toThrow(/at least 8/);
  await expect(checkNewPassword(nfd("한국한국한국한국"), "alice")).rejects.toThrow(/common/);
  await expect(
    checkNewPassphrase(nfd("crème brûlée"), { password: "crème brûlée" }),
  ).rejects.toThrow(/differ from the password/);
});
