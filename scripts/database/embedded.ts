import { existsSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { localSecret } from "../launcher/local-secret";
import { freePort, isListening } from "../launcher/ports";
import { projectPath } from "../launcher/project";
import * as cluster from "./cluster";
import { connect } from "./connect";

const FOLDER = projectPath(".data/postgres");
const ATTEMPTS = 10;

/**
 * Each process that uses the server holds this advisory lock, shared. The one that can take it
 * alone is the last, and stops the server. A process that is killed gives its share up by itself.
 */
const IN_USE_LOCK = 0x656370;

export interface EmbeddedDatabase {
  url: string;
  leave(): Promise<void>;
}

/** The database under .data/, created and started if need be. */
export async function joinEmbeddedDatabase(): Promise<EmbeddedDatabase> {
  const password = localSecret("database-password");
  if (!existsSync(FOLDER)) create(password);

  // Another launcher may be starting or stopping the server at this very moment.
  for (let attempt = 1; ; attempt++) {
    try {
      const url = cluster.clusterUrl(await ensureRunning(), password);
      const client = await connect(url);
      await client.query("SELECT pg_advisory_lock_shared($1)", [IN_USE_LOCK]);
      return { url, leave: () => leave(client) };
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
      await sleep(500);
    }
  }
}

/** Built aside and then renamed, so that an interrupted first run leaves no half of a cluster. */
function create(password: string): void {
  const draft = mkdtempSync(`${FOLDER}-draft-`);
  try {
    cluster.createCluster(draft, password);
    renameSync(draft, FOLDER);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(FOLDER)) throw error;
  }
}

async function ensureRunning(): Promise<number> {
  const server = cluster.readLockFile(FOLDER);
  if (server?.isReady) {
    if (await isListening(server.port)) return server.port;
    if (cluster.readLockFile(FOLDER)?.pid === server.pid) cluster.forgetDeadServer(FOLDER);
  }
  const port = await freePort();
  cluster.startCluster(FOLDER, port);
  return port;
}

async function leave(client: pg.Client): Promise<void> {
  try {
    await client.query("SELECT pg_advisory_unlock_shared($1)", [IN_USE_LOCK]);
    const { rows } = await client.query<{ last: boolean }>(
      "SELECT pg_try_advisory_lock($1) AS last",
      [IN_USE_LOCK],
    );
    if (rows[0]?.last) cluster.stopCluster(FOLDER);
  } catch {
    // The server has gone already, as when a service manager signals every process at once.
  } finally {
    await client.end();
  }
}
