import * as passwords from "@/lib/server/sign-in/passwords";

export * from "@/lib/server/sign-in/passwords";

export function checkPassword(
  user: passwords.PasswordState,
  password: string,
  now: Date,
  { opensSession = false } = {},
): Promise<void> {
  const check = opensSession ? passwords.refuseWrongPassword : passwords.checkPassword;
  return check(user, password, now);
}
