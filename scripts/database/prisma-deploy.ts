import { execFile } from "node:child_process";
import { readdirSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { promisify } from "node:util";
import { programPath } from "../launcher/programs";
import { isInstalled, PROJECT_ROOT } from "../launcher/project";
import type { Connection } from "./connect";

/**
 * Runs `prisma migrate deploy` on the client's database, if its engine is here already. The caller
 * holds the lock, and reads in the history how far it got. Gives what Prisma said, if it failed.
 */
export async function deployWithPrisma(client: Connection): Promise<string | undefined> {
  const engine = findEngine();
  // The engine leaves prepared statements and settings on its connection, which a pooler shares.
  if (!engine || client.isPooled) return undefined;
  const env = {
    ...process.env,
    DATABASE_URL_UNPOOLED: prismaUrl(client),
    // Given an engine, the CLI downloads none.
    PRISMA_SCHEMA_ENGINE_BINARY: engine,
    PRISMA_SCHEMA_DISABLE_ADVISORY_LOCK: "1",
    CHECKPOINT_DISABLE: "1",
  };
  const args = [programPath("prisma"), "migrate", "deploy"];
  return promisify(execFile)(process.execPath, args, { cwd: PROJECT_ROOT, env }).then(
    () => undefined,
    (error: { stderr: string }) => error.stderr.trim(),
  );
}

export function findEngine(): string | undefined {
  if (!isInstalled("prisma")) return undefined;
  if (process.env.PRISMA_SCHEMA_ENGINE_BINARY) return process.env.PRISMA_SCHEMA_ENGINE_BINARY;
  const { resolve } = createRequire(realpathSync(programPath("prisma")));
  const folder = path.dirname(resolve("@prisma/engines/package.json"));
  const name = readdirSync(folder).find((it) => it.startsWith("schema-engine-"));
  return name && path.join(folder, name);
}

/** Prisma reads a URL by other rules than pg: it knows no PGHOST, and checks no certificate. */
function prismaUrl(client: Connection): string {
  const { user = "", password, host, port, database = "", ssl, schema } = client;
  const [login, secret, name] = [user, password ?? "", database].map(encodeURIComponent);
  const query = new URLSearchParams({
    host,
    schema,
    options: "-c TimeZone=UTC -c DateStyle=ISO",
    sslmode: ssl ? "require" : "disable",
    sslaccept: "strict",
  });
  return `postgres://${login}:${secret}@localhost:${port}/${name}?${query}`;
}
