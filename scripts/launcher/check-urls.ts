import { readParameters } from "@/lib/server/storage/database-url";
import { readBasePath } from "./base-path";
import type { Variables } from "./programs";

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
