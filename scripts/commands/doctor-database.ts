// What `doctor` asks of each database URL.
import type pg from "pg";
import { commandFeatures } from "@/features/commands";
import { features } from "@/features/server";
import { checkSchema } from "../database/check-schema";
import { withConnection, type Connection } from "../database/connect";
import { joinEmbeddedDatabase } from "../database/embedded";
import { pendingMigrations } from "../database/migrations";
import { findOpenTables } from "../database/open-tables";
import * as environment from "../launcher/environment";
import type { Variables } from "../launcher/programs";
import { MIGRATE, SetupError } from "../launcher/project";
import type { Finding } from "./seams";

const MAX_SKEW_SECONDS = 5;

export async function checkDatabase(given: Variables): Promise<Finding[]> {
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
    return [encoding, ...(await checkAccess(name, client)), ...migrations, clock, ...features];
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

/** Says nothing if all is well. */
async function checkAccess(name: string, client: pg.Client): Promise<Finding[]> {
  const findings: Finding[] = [];
  const { rows } = await client.query<{ isStandby: boolean }>(
    `SELECT pg_is_in_recovery() AS "isStandby" WHERE current_setting('transaction_read_only') = 'on'`,
  );
  for (const { isStandby } of rows) {
    const remedy = isStandby
      ? "it is a standby. Point it at the primary"
      : "default_transaction_read_only is on, which a host may set when the disk is full";
    findings.push(["FAIL", "Database", `${name} is read-only: ${remedy}.`]);
  }
  const revokes = (await findOpenTables(client)).join(" ");
  const sentence = `Tables are open to roles that a data API could act as. As their owner, run \`${revokes}\``;
  if (revokes) findings.push(["FAIL", "Grants", sentence]);
  return findings;
}

async function checkMigrations(client: Connection): Promise<Finding> {
  const migrations = await pendingMigrations(client);
  await checkSchema(client, migrations);
  const pending = migrations.map(({ name }) => name);
  return pending.length === 0
    ? ["ok", "Migrations", `All are applied, in the schema "${client.schema}".`]
    : ["FAIL", "Migrations", `Not applied: ${pending.join(", ")}. Run \`${MIGRATE}\`.`];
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
