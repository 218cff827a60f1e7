import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { stopCluster } from "../../scripts/database/cluster";
import { projectPath } from "../../scripts/launcher/project";
import { startChild, type Child } from "./child";
import { testEnvironment } from "./environment";

export interface ProjectCopy {
  path(...segments: string[]): string;
  /** Writes a file, and the folders above it. */
  write(file: string, content: string | Uint8Array): void;
  /** What `npm run TASK -- ARGS` would start. */
  start(taskAndArgs: string[], env?: Record<string, string>): Child;
  run(
    taskAndArgs: string[],
    env?: Record<string, string>,
  ): Promise<{ status: number | null; output: string }>;
  remove(): Promise<void>;
}

/**
 * The launcher in a folder of its own, so that its .data and .env are not the developer's. The
 * folder is as awkward as a user's can be: private, and with a space in its name.
 */
export function copyProject(extra: { copied?: string[]; linked?: string[] } = {}): ProjectCopy {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), "ecp project ")));
  const inCopy = (...segments: string[]): string => path.join(root, ...segments);
  const copied = ["package.json", "tsconfig.json", "prisma.config.ts", "prisma", "scripts", "lib"];
  for (const name of [
    ...copied,
    "components",
    "features",
    "released",
    "brand.ts",
    "messages",
    ...(extra.copied ?? []),
  ]) {
    // An owner can remove `released`.
    if (name === "released" && !existsSync(projectPath(name))) continue;
    cpSync(projectPath(name), inCopy(name), { recursive: true, preserveTimestamps: true });
  }
  for (const name of ["node_modules", ...(extra.linked ?? [])]) {
    symlinkSync(projectPath(name), inCopy(name), "junction");
  }

  const children: Child[] = [];
  const start: ProjectCopy["start"] = (taskAndArgs, env) => {
    const args = ["--conditions=react-server", "scripts/run.mjs", ...taskAndArgs];
    const child = startChild(process.execPath, args, {
      cwd: root,
      // The copy's own .env is to be read.
      env: testEnvironment({ __NEXT_PROCESSED_ENV: "", ...env }),
    });
    children.push(child);
    return child;
  };
  return {
    path: inCopy,
    write(file, content) {
      mkdirSync(path.dirname(inCopy(file)), { recursive: true });
      writeFileSync(inCopy(file), content);
    },
    start,
    async run(taskAndArgs, env) {
      const child = start(taskAndArgs, env);
      return { status: await child.ended, output: child.output() };
    },
    async remove() {
      await Promise.all(children.map((child) => child.stop()));
      stopCluster(inCopy(".data/postgres"));
      rmSync(root, { recursive: true, force: true });
    },
  };
}
