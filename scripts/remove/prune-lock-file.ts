import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { SetupError } from "../launcher/project";

type Lock = { packages: Record<string, { dependencies?: Record<string, string> }> };

/** Has npm drop what package.json no longer needs, without the network. */
export function pruneLockFile(cwd: string, removed: string[]): void {
  const file = path.join(cwd, "package-lock.json");
  const lock: Lock = JSON.parse(readFileSync(file, "utf8"));
  // Left in, one that is another's optional peer would have npm ask the registry for its versions.
  for (const name of removed) {
    const isNeeded = Object.entries(lock.packages).some(
      ([at, it]) => at && it.dependencies?.[name],
    );
    if (!isNeeded) delete lock.packages[`node_modules/${name}`];
  }
  writeFileSync(file, `${JSON.stringify(lock, null, 2)}\n`);

  const command = "npm install --package-lock-only --ignore-scripts --offline --no-audit";
  // Windows starts npm only through a shell.
  const { status, stderr } = spawnSync(command, { cwd, shell: true, encoding: "utf8" });
  if (status !== 0) throw new SetupError(`Nothing was changed, since npm failed:\n${stderr}`);
}
