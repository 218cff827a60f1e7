import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { SetupError } from "../launcher/project";
import * as postgres from "./postgres-programs";

const LOG_FILE = "server.log";

export function clusterUrl(port: number, password: string): string {
  return `postgres://postgres:${password}@127.0.0.1:${port}/postgres`;
}

/** Fills the empty `folder` with a UTF-8 cluster that takes a password, on loopback only. */
export function createCluster(folder: string, password: string, extraFlags: string[] = []): void {
  const passwordFolder = fs.mkdtempSync(
    path.join(postgres.isRoot() ? "/tmp" : tmpdir(), "ecp-initdb-"),
  );
  const passwordFile = path.join(passwordFolder, "password");
  fs.writeFileSync(passwordFile, password, { mode: 0o600 });
  if (postgres.isRoot()) {
    const { uid, gid } = postgres.unprivilegedAccount();
    for (const owned of [folder, passwordFile, passwordFolder]) fs.chownSync(owned, uid, gid);
  }
  const programs = postgres.programsFor(accountFor(folder));
  try {
    runInCluster(folder, path.join(programs, "bin/initdb"), [
      ...["--username=postgres", "--auth=scram-sha-256", `--pwfile=${passwordFile}`],
      ...["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"],
      ...["--set=listen_addresses=127.0.0.1", "--set=unix_socket_directories="],
      ...["--set=timezone=UTC", "--set=log_min_error_statement=panic"],
      ...extraFlags,
    ]);
  } finally {
    fs.rmSync(passwordFolder, { recursive: true });
    postgres.discardIfCopy(programs);
  }
}

/** Returns once the server answers. It runs in a session of its own, out of Ctrl-C's reach. */
export function startCluster(folder: string, port: number): void {
  const programs = postgres.programsFor(accountFor(folder));
  try {
    const args = ["start", `--log=${LOG_FILE}`, `--options=-p ${port}`];
    runInCluster(folder, path.join(programs, "bin/pg_ctl"), args);
  } catch (error) {
    postgres.discardIfCopy(programs);
    throw error;
  }
}

/** Returns once the server has gone. */
export function stopCluster(folder: string): void {
  const server = readLockFile(folder);
  if (!server) return;
  const programs = lastPrograms(folder);
  if (process.platform === "win32") {
    return runInCluster(folder, path.join(postgres.installedPrograms(), "bin/pg_ctl"), ["stop"]);
  }
  // SIGINT is PostgreSQL's "fast shutdown". Its last act is to remove the lock file.
  process.kill(server.pid, "SIGINT");
  const deadline = Date.now() + 60_000;
  while (readLockFile(folder)?.pid === server.pid && Date.now() < deadline) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
  }
  postgres.discardIfCopy(programs);
}

/** Clears up after a server that was killed. By now its process id may belong to another program. */
export function forgetDeadServer(folder: string): void {
  postgres.discardIfCopy(lastPrograms(folder));
  fs.rmSync(path.join(folder, "postmaster.pid"), { force: true });
}

export interface LockFile {
  pid: number;
  port: number;
  isReady: boolean;
}

/** What the last server to start wrote in postmaster.pid, if it has not stopped cleanly since. */
export function readLockFile(folder: string): LockFile | undefined {
  const lines = readIfPresent(path.join(folder, "postmaster.pid"))?.split("\n");
  if (!lines?.[0]) return undefined;
  return { pid: Number(lines[0]), port: Number(lines[3]), isReady: lines[7]?.trim() === "ready" };
}

/** The folder of programs that the last server ran from, as postmaster.opts records it. */
function lastPrograms(folder: string): string {
  return readIfPresent(path.join(folder, "postmaster.opts"))?.split("/bin/postgres ")[0] ?? "";
}

function readIfPresent(file: string): string | undefined {
  try {
    return fs.readFileSync(file, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

function accountFor(folder: string): postgres.Account | undefined {
  if (!postgres.isRoot()) return undefined;
  const { uid, gid } = fs.statSync(folder);
  return { uid, gid };
}

function runInCluster(folder: string, program: string, args: string[]): void {
  const account = accountFor(folder);
  // The account may not be allowed through the folders above its own. It is started inside its
  // own, and Linux has a name for that place which does not pass through them.
  const dataPath = account && process.platform === "linux" ? "/proc/self/cwd" : folder;
  const { status, stderr, error } = spawnSync(program, [`--pgdata=${dataPath}`, ...args], {
    ...account,
    cwd: folder,
    // Another account gets none of root's secrets. On macOS the server needs a valid locale.
    env: { ...(account ? { NODE_ENV: "production" } : process.env), LC_ALL: "C" },
    encoding: "utf8",
    // On Windows the server would inherit the pipe, and hold it open for as long as it runs.
    stdio: ["ignore", "ignore", process.platform === "win32" ? "ignore" : "pipe"],
  });
  if (status === 0) return;
  const log = readIfPresent(path.join(folder, LOG_FILE))?.trim().split("\n").slice(-5) ?? [];
  const advice = "The embedded database failed. Mend the cause below, or set DATABASE_URL.";
  throw new SetupError([advice, error?.message ?? stderr?.trim(), ...log].join("\n"));
}
