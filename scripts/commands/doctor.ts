import { parseArgs } from "node:util";
import type pg from "pg";
import { commandFeatures } from "@/features/commands";
import { features } from "@/features/server";
import { parseSettings, SETTING_NAMES, SettingsError } from "@/lib/server/settings";
import { checkSchema } from "../database/check-schema";
import { withConnection, type Connection } from "../database/connect";
import { joinEmbeddedDatabase } from "../database/embedded";
import { pendingMigrations } from "../database/migrations";
import { ambientMode, readEnvFiles } from "../launcher/env-files";
import * as environment from "../launcher/environment";
import { interruption } from "../launcher/interruption";
import { localSecret } from "../launcher/local-secret";
import type { Variables } from "../launcher/programs";
import { SetupError } from "../launcher/project";
import type { Finding } from "./seams";

const MAX_SKEW_SECONDS = 5;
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
export async function examine(given: Variables, fileWarnings: string[] = []): Promise<Finding[]> {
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

async function checkDatabase(given: Variables): Promise<Finding[]> {
  if (environment.wantsEmbeddedDatabase(given)) {
    return orFailure("Database", async () => {
      const { url, leave } = await joinEmbeddedDatabase();
      return checkServer("The embedded database", url, given).finally(leave);
    });
  }
  const findings: Finding[] = [];
  for (const [name, url] of environment.databaseUrls(given))
    findings.push(...(await checkServer(name, url, given)));
  return findings;
}

function checkServer(name: string, url: string, given: Variables): Promise<Finding[]> {
  async function check(client: Connection): Promise<Finding[]> {
    const migrations = await orFailure("Migrations", async () => [await checkMigrations(client)]);
    const features = migrations[0]?.[0] === "ok" ? await checkFeatures(client, given) : [];
    const [encoding, clock] = [await checkEncoding(name, client), await checkClock(client)];
    return [encoding, ...migrations, clock, ...features];
  }
  return orFailure("Database", () => withConnection(url, check), `${name}: `);
}

async function checkEncoding(name: string, client: pg.Client): Promise<Finding> {
  const { rows } = await client.query<{ version: string; encoding: string }>(
    "SELECT current_setting('server_version') AS version, getdatabaseencoding() AS encoding",
  );
  return rows[0]?.encoding === "UTF8"
    ? ["ok", "Database", `${name} answers: PostgreSQL ${rows[0].version}.`]
    : ["FAIL", "Database", `${name} is not in UTF-8: create the database with ENCODING 'UTF8'.`];
}

async function checkMigrations(client: Connection): Promise<Finding> {
  const migrations = await pendingMigrations(client);
  await checkSchema(client, migrations);
  const pending = migrations.map(({ name }) => name);
  return pending.length === 0
    ? ["ok", "Migrations", `All are applied, in the schema "${client.schema}".`]
    : ["FAIL", "Migrations", `Not applied: ${pending.join(", ")}. Run \`npm run db:deploy\`.`];
}

async function checkClock(client: pg.Client): Promise<Finding> {
  const asked = Date.now();
  const { rows } = await client.query<{ now: Date }>("SELECT clock_timestamp() AS now");
  const skewSeconds = Math.abs(Number(rows[0]?.now) - (asked + Date.now()) / 2) / 1000;
  const sentence = `This machine and the database are ${skewSeconds.toFixed(1)} s apart`;
  return skewSeconds <= MAX_SKEW_SECONDS
    ? ["ok", "Clock", `${sentence}.`]
    : ["FAIL", "Clock", `${sentence}: turn on time synchronisation (NTP) on both.`];
}

async function orFailure(
  subject: string,
  check: () => Promise<Finding[]>,
  prefix = "",
): Promise<Finding[]> {
  try {
    return await check();
  } catch (error) {
    const { message } = error as Error;
    const advice = error instanceof SetupError ? "" : ": check the database and its grants.";
    return [["FAIL", subject, prefix + message + advice]];
  }
}

/** The rows that only a feature can check. */
const NEEDS = [
  ["voucher", "Issued keys", "keys JOIN issued_keys ON key_id = id WHERE revoked_at IS NULL"],
  ["passkeys", "Passkeys", "keys WHERE credential_id IS NOT NULL AND revoked_at IS NULL"],
  ["importedHashes", "Imported passwords", "users WHERE password_hash !~ '^([$]argon2|!$)'"],
] as const;

/** What each feature says of itself, and what is in want of one that was removed. */
async function checkFeatures(client: pg.Client, given: Variables): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { examine } of commandFeatures) findings.push(...((await examine?.(client)) ?? []));
  if (given.ECP_SELF_SIGNED === "refuse" && !findings.some(([, of]) => of === "Authority")) {
    const sentence = "ECP_SELF_SIGNED=refuse lets nobody in: add an authority.";
    findings.push(["FAIL", "Authority", sentence]);
  }
  if (given.ECP_PASSKEY === "require" && !features.passkeys) {
    findings.push(["FAIL", "Features", "ECP_PASSKEY=require lets nobody in without passkeys."]);
  }
  for (const [, what, table] of NEEDS.filter(([seam]) => !features[seam])) {
    const { rows } = await client.query<{ count: number }>(`SELECT count(*)::int FROM ${table}`);
    const sentence = `${what} that need a removed feature: ${rows[0]?.count}. They are refused.`;
    if (rows[0]?.count) findings.push(["warn", "Features", sentence]);
  }
  return findings;
}
