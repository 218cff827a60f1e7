import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { programPath } from "./programs";
import { isInstalled, PROJECT_ROOT, projectPath, SetupError } from "./project";

function modifiedAt(file: string): number {
  return statSync(projectPath(file), { throwIfNoEntry: false })?.mtimeMs ?? -1;
}

/** Writes lib/server/generated. A host without the Prisma CLI keeps the client from its build. */
export function generateClient(): void {
  if (!isInstalled("prisma")) return;
  const { status, stderr } = spawnSync(process.execPath, [programPath("prisma"), "generate"], {
    cwd: PROJECT_ROOT,
    encoding: "utf8",
    // The CLI insists on downloading its migration engine, which `generate` never runs. Naming
    // any existing file in its place lets this work on a closed network.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
  });
  if (status !== 0) throw new SetupError(`Prisma could not generate its client.\n${stderr}`);
}

export function generateClientIfStale(): void {
  if (modifiedAt("lib/server/generated/client.ts") < modifiedAt("prisma/schema.prisma")) {
    generateClient();
  }
}
