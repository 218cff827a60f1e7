import { parseArgs } from "node:util";
import { parseSettings, SETTING_NAMES, SettingsError } from "@/lib/server/settings";
import { ambientMode, readEnvFiles } from "../launcher/env-files";
import * as environment from "../launcher/environment";
import { interruption } from "../launcher/interruption";
import { localSecret } from "../launcher/local-secret";
import type { Variables } from "../launcher/programs";
import { PACKED } from "../launcher/project";
import { checkDatabase } from "./doctor-database";
import type { Finding } from "./seams";

const MAKE_SECRET = "make one with `openssl rand -base64 32`";

export async function run(args: string[]): Promise<void> {
  parseArgs({ args });
  interruption();
  const { variables, warnings } = readEnvFiles(ambientMode());
  const findings = await examine(variables, warnings);
  for (const [verdict, subject, sentence] of findings) {
    console.log(`${verdict.padEnd(4)}  ${subject.padEnd(10)}  ${sentence}`);
  }
  if (findings.some(([verdict]) => verdict === "FAIL")) process.exitCode = 1;
}

/** Applies no migration, and goes on past a problem, so that one run shows them all. */
export async function examine(
  variables: Variables,
  fileWarnings: string[] = [],
): Promise<Finding[]> {
  let given: Variables;
  try {
    given = environment.takeSecrets(variables);
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    return error.problems.map((it) => ["FAIL", "Settings", `${it}.`]);
  }
  const problems = [...findWrongSettings(given), ...environment.checkDatabaseUrls(given)];
  const warnings = [
    ...fileWarnings,
    ...findUnknownSettings(given),
    ...(await environment.checkAuthUrl(given)),
  ];
  const settings = [
    ...problems.map((it): Finding => ["FAIL", "Settings", `${it}.`]),
    ...warnings.map((it): Finding => ["warn", "Settings", it]),
  ];
  if (settings.length === 0) settings.push(["ok", "Settings", "Every setting is valid."]);
  return [...settings, checkSecret(given.AUTH_SECRET), ...(await checkDatabase(given))];
}

function findUnknownSettings(given: Variables): string[] {
  return Object.keys(given)
    .filter((name) => name.startsWith("ECP_") && !SETTING_NAMES.includes(name))
    .map((name) => `${name} is not a setting: see .env.example.`);
}

function findWrongSettings(given: Variables): string[] {
  try {
    // The launcher would supply these two. The checks below look at the real ones.
    parseSettings({
      ...given,
      AUTH_SECRET: "x".repeat(32),
      ...(environment.wantsEmbeddedDatabase(given) && { DATABASE_URL: "postgres://" }),
    });
    return [];
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    return error.problems;
  }
}

function checkSecret(given: string | undefined): Finding {
  if (!given && PACKED) return ["FAIL", "Secret", `AUTH_SECRET is not set: ${MAKE_SECRET}.`];
  const name = given ? "AUTH_SECRET" : "The generated secret in .data/auth-secret";
  const secret = given || localSecret("auth-secret");
  if (secret.length < 32) {
    return ["FAIL", "Secret", `${name} has fewer than 32 characters: ${MAKE_SECRET}.`];
  }
  const isRepetitive = new Set(secret).size < 8 || /^(.{1,16})\1+$/.test(secret);
  if (isRepetitive || /secret|change.?me|example|password|0123456|abcdefg/i.test(secret)) {
    return ["FAIL", "Secret", `${name} does not look random: ${MAKE_SECRET}.`];
  }
  return ["ok", "Secret", `${name} is long enough and has no obvious pattern.`];
}
