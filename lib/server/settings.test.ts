import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parseSettings, SETTING_NAMES, SettingsError } from "./settings";

const required = { DATABASE_URL: "postgres://localhost/app", AUTH_SECRET: "s".repeat(32) };

function problems(environment: Record<string, string>): string[] {
  try {
    parseSettings(environment);
    return [];
  } catch (error) {
    if (error instanceof SettingsError) return error.problems;
    throw error;
  }
}

test("there is no built-in database or secret, and both are reported at once", () => {
  expect(problems({})).toEqual([
    expect.stringMatching(/^DATABASE_URL is not set/),
    expect.stringMatching(/^AUTH_SECRET is not set/),
  ]);
});

test("an empty value counts as not set", () => {
  expect(parseSettings({ ...required, ECP_CERTIFICATE_DAYS: "", CRON_SECRET: "" })).toEqual(
    parseSettings(required),
  );
});

test.each([
  ["DATABASE_URL", "mysql://root:hunter2@localhost/app"],
  ["DATABASE_URL_POOLED", "prisma+postgres://localhost/?api_key=hunter2"],
  ["DATABASE_URL_UNPOOLED", "localhost:5432"],
  ["AUTH_SECRET", "s".repeat(31)],
  ["AUTH_URL", "example.com"],
  ["CRON_SECRET", "hunter2"],
  ["ECP_NONCE_LIFETIME_SECONDS", "five"],
  ["ECP_CERTIFICATE_DAYS", "-7"],
  ["ECP_CHALLENGES_PER_MINUTE", "2.5"],
  ["ECP_KEY_GENERATION", "client"],
  ["ECP_PWNED_PASSWORDS_URL", "true"],
  ["ECP_TRUSTED_PROXIES", "192.0.2.1"],
  ["ECP_SESSION_IDLE_SECONDS", "99999999999"],
])("%s=%s is refused by name, without repeating the value", (name, value) => {
  const found = problems({ ...required, [name]: value });

  expect(found).toEqual([expect.stringMatching(`^${name} must`)]);
  expect(found[0]).not.toContain(value);
});

test("trusted proxies are a list of ranges, or none", () => {
  const ranges = (list: string) =>
    parseSettings({ ...required, ECP_TRUSTED_PROXIES: list }).ECP_TRUSTED_PROXIES.map(String);

  expect(ranges("192.0.2.0/24, 2001:db8::/32")).toEqual(["192.0.2.0/24", "2001:db8::/32"]);
  expect(ranges("none")).toEqual([]);
});

test.each([".env.example", "docs/settings.md"])("%s describes every setting", (file) => {
  const words = readFileSync(file, "utf8").split(/\W+/);

  expect(SETTING_NAMES.filter((name) => !words.includes(name))).toEqual([]);
});

test("a secret can be a file, and a missing file or both forms are named", () => {
  const folder = mkdtempSync(path.join(tmpdir(), "ecp-secret-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [file, secret] = [path.join(folder, "secret"), "s".repeat(32)];
  writeFileSync(file, `${secret}\n`);
  const given = { DATABASE_URL: "postgres://db", AUTH_SECRET_FILE: file, CRON_SECRET_FILE: file };

  expect(parseSettings(given)).toMatchObject({ AUTH_SECRET: secret, CRON_SECRET: secret });
  expect(() => parseSettings({ ...given, DATABASE_URL_FILE: file })).toThrow(
    "DATABASE_URL and DATABASE_URL_FILE are both set",
  );
  expect(() => parseSettings({ ...given, DATABASE_CA_FILE: folder })).toThrow(
    "DATABASE_CA_FILE names a file that is missing",
  );
});
