// Builds of the project other than the checkout's own. Each keeps its packages for the next run.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { testEnvironment } from "@/test/support/environment";
import { PROJECT_ROOT, projectPath } from "../launcher/project";

export const ONE_LINE = "One line";

const git = (...args: string[]): Buffer =>
  execFileSync("git", args, { cwd: PROJECT_ROOT, maxBuffer: 2 ** 28 });

export function npm(cwd: string, args: string[], variables: Record<string, string> = {}): void {
  execFileSync("npm", args, { cwd, env: testEnvironment(variables) });
}

function folderFor(content: Buffer): string {
  const name = createHash("sha256").update(content).digest("hex").slice(0, 12);
  const folder = path.join(tmpdir(), `ecp-bench-${name}`);
  mkdirSync(folder, { recursive: true });
  return folder;
}

function build(folder: string): string {
  if (!existsSync(path.join(folder, "node_modules"))) npm(folder, ["ci", "--include=dev"]);
  npm(folder, ["run", "build"]);
  return folder;
}

/** The working tree, with a page at `/one-line` that has nothing but the protected layout. */
export function buildWithOneLinePage(): string {
  const folder = folderFor(readFileSync(projectPath("package-lock.json")));
  for (const name of readdirSync(folder).filter((it) => !/^(node_modules|\.next)$/.test(it)))
    rmSync(path.join(folder, name), { recursive: true });
  const names = `${git("ls-files", "-z", "--cached", "--others", "--exclude-standard")}`;
  for (const name of names.split("\0").filter((it) => it && existsSync(projectPath(it))))
    cpSync(projectPath(name), path.join(folder, name));

  const page = path.join(folder, "app/(protected)/one-line/page.tsx");
  mkdirSync(path.dirname(page));
  writeFileSync(
    page,
    `import { requireSession } from "@/lib/server/guards";
     export default async function Page() {
       return <h1>${ONE_LINE}, {(await requireSession()).user.username}</h1>;
     }`,
  );
  return build(folder);
}

export function buildCommit(commit: string): string {
  const folder = folderFor(git("rev-parse", "--verify", "--end-of-options", commit));
  if (existsSync(path.join(folder, ".next/BUILD_ID"))) return folder;
  execFileSync("tar", ["-x", "-C", folder], { input: git("archive", commit) });
  return build(folder);
}
