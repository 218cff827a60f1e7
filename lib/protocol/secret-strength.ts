import { ECPAuthError, unreachable } from "./errors";
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from "./limits";
import { phrase, type Phrase } from "./words";
import { foldUsername } from "./username";

export async function checkNewPassword(password: string, username: string): Promise<void> {
  const weakness = await findWeakness(password, username);
  if (weakness)
    throw new ECPAuthError("weak_password", phrase("rules.password", { rule: weakness }));
}

/** The page runs this itself, since a passphrase stays in the browser. */
export async function checkNewPassphrase(
  passphrase: string,
  account: { username?: string; password?: string } = {},
): Promise<void> {
  requireOtherSecret(passphrase, account.password);
  const weakness = await findWeakness(passphrase, account.username);
  if (weakness) throw weakPassphrase(weakness);
}

/** A key file opens under any normal form of its passphrase. */
export function isSameSecret(passphrase: string, password?: string): boolean {
  return passphrase !== "" && passphrase.normalize("NFKC") === password?.normalize("NFKC");
}

/** For each form that sets one of the two, and knows the other. */
export function requireOtherSecret(passphrase: string, password?: string): void {
  if (isSameSecret(passphrase, password)) throw weakPassphrase(phrase("rules.notThePassword"));
}

function weakPassphrase(rule: Phrase): ECPAuthError {
  return new ECPAuthError("weak_passphrase", phrase("rules.passphrase", { rule }));
}

async function findWeakness(secret: string, username = ""): Promise<Phrase | undefined> {
  const length = Array.from(secret.normalize("NFC")).length;
  if (length < MIN_PASSWORD_LENGTH) return phrase("rules.tooShort", { count: MIN_PASSWORD_LENGTH });
  if (length > MAX_PASSWORD_LENGTH) return phrase("rules.tooLong", { count: MAX_PASSWORD_LENGTH });
  if (foldUsername(secret) === foldUsername(username) && username) {
    return phrase("rules.notTheUsername");
  }

  // The list is large, so a page loads it only when someone chooses a secret.
  const { dictionary } = await import("@zxcvbn-ts/language-common").catch(unreachable);
  // It leaves out short repeats and plain runs, which its own library finds by pattern.
  const guess = secret.normalize("NFC").toLowerCase();
  const isPattern = /^(.{1,4})\1+$/su.test(guess) || RUNS.some((run) => run.includes(guess));
  if (isPattern || dictionary["passwords-common"].includes(guess)) return phrase("rules.tooCommon");
}

const RUNS = ["01234567890123456789", "abcdefghijklmnopqrstuvwxyz", "qwertyuiopasdfghjklzxcvbnm"]
  .map((run) => [run, Array.from(run).reverse().join("")])
  .flat();
