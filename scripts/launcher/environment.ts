import {
  parseSettings,
  SettingsError,
  withSecretFiles,
  type Settings,
} from "@/lib/server/settings";
import { readParameters } from "@/lib/server/storage/database-url";
import { joinEmbeddedDatabase } from "../database/embedded";
import { readEnvFiles, type Mode } from "./env-files";
import { localSecret } from "./local-secret";
import type { Variables } from "./programs";
import { PACKED, readBasePath } from "./project";

export { ambientMode, readVariables, type Mode } from "./env-files";

export interface Environment {
  /** Everything: the process's variables, then the .env files, then `supplied`. */
  variables: Variables;
  /** The required settings that the user left out. */
  supplied: { DATABASE_URL?: string; AUTH_SECRET?: string };
  /** Where migrations go: past the connection pooler, if there is one. */
  directUrl: string;
}

/** Neon's integration names the direct URL apart. Prisma's names the pooled one apart. */
export function directUrl({ DATABASE_URL_UNPOOLED, DATABASE_URL }: Settings): string {
  return DATABASE_URL_UNPOOLED ?? DATABASE_URL;
}

/** With any of the URLs set, a missing DATABASE_URL is a mistake, to be reported. */
export function wantsEmbeddedDatabase(given: Variables): boolean {
  return !(
    PACKED ||
    given.DATABASE_URL ||
    given.DATABASE_URL_POOLED ||
    given.DATABASE_URL_UNPOOLED
  );
}

/** The variables, once the user has been told of any that will not work as they were written. */
export async function readAndCheckVariables(
  mode: Mode,
  { needsSecrets = true } = {},
): Promise<Variables> {
  const { variables: given, warnings } = readEnvFiles(mode);
  const variables = needsSecrets ? takeSecrets(given) : given;
  for (const warning of [...warnings, ...(await checkAuthUrl(variables))]) console.error(warning);
  const problems = checkDatabaseUrls(variables);
  if (problems.length > 0) throw new SettingsError(problems);
  return variables;
}

/** Reads each `NAME_FILE`. `connect` is given only a URL, so it finds the CA in the process's. */
export function takeSecrets(given: Variables): Variables {
  const variables = withSecretFiles(given);
  const { DATABASE_CA } = variables;
  if (given.DATABASE_CA_FILE) Object.assign(process.env, { DATABASE_CA, DATABASE_CA_FILE: "" });
  return variables;
}

/** Runs `work` with a database and a secret: the configured ones, or else those under .data/. */
export async function withEnvironment(
  mode: Mode,
  work: (environment: Environment) => Promise<void>,
): Promise<void> {
  const given = await readAndCheckVariables(mode);
  const embedded = wantsEmbeddedDatabase(given) ? await joinEmbeddedDatabase() : undefined;
  try {
    const supplied = {
      ...(embedded && { DATABASE_URL: embedded.url }),
      ...(!given.AUTH_SECRET && !PACKED && { AUTH_SECRET: localSecret("auth-secret") }),
    };
    const variables = { ...given, ...supplied };
    await work({ variables, supplied, directUrl: directUrl(parseSettings(variables)) });
  } finally {
    await embedded?.leave();
  }
}

/** Each with its setting's name. A value of another kind is for the settings' schema to report. */
export function databaseUrls(given: Variables): [name: string, url: string][] {
  return ["DATABASE_URL", "DATABASE_URL_POOLED", "DATABASE_URL_UNPOOLED"]
    .map((name): [string, string] => [name, given[name] ?? ""])
    .filter(([, url]) => /^postgres(ql)?:\/\//.test(url));
}

/** Problems that must stop a start: queries would miss the tables that migrations make. */
export function checkDatabaseUrls(given: Variables): string[] {
  const urls = databaseUrls(given);
  const schemas = new Set(urls.map(([, url]) => readParameters(url).get("schema") || "public"));
  const names = urls.map(([name]) => name).join(" and ");
  return schemas.size > 1 ? [`${names} must name the same schema`] : [];
}

/** Warnings only, since the site works at its origin. */
export async function checkAuthUrl({ AUTH_URL = "" }: Variables): Promise<string[]> {
  if (!/^https?:/i.test(AUTH_URL) || !URL.canParse(AUTH_URL)) return [];
  // Auth.js's own guides end the URL in /api/auth.
  const path = new URL(AUTH_URL).pathname.replace(/(\/api\/auth)?\/*$/, "");
  if (path === "" || path === (await readBasePath())) return [];
  return [
    `AUTH_URL's path ${path} is ignored. To serve the app there, set basePath: "${path}" in next.config.ts and build again. Otherwise, remove it.`,
  ];
}
