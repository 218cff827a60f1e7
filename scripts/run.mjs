// The entry behind the npm scripts: `node scripts/run.mjs TASK [ARGS]`. It is plain JavaScript
// with no dependency, because in a bare clone it has to install them first.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);
const [task = "", ...args] = process.argv.slice(2);
// npm swallows the `--` before a script's arguments, and pnpm passes it on.
if (args[0] === "--") args.shift();

/** These must work on a host that has only the production dependencies. */
const PRODUCTION_TASKS = ["start", "ecp", "deploy", "postinstall"];

/** @returns {boolean} */
function isInstalled() {
  /** @type {Record<"dependencies" | "devDependencies", Record<string, string>>} */
  const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
  const needed = PRODUCTION_TASKS.includes(task)
    ? manifest.dependencies
    : { ...manifest.dependencies, ...manifest.devDependencies };
  return Object.keys(needed).every((name) =>
    existsSync(new URL(`node_modules/${name}/package.json`, root)),
  );
}

/** @returns {void} */
function install() {
  const command = process.env.npm_config_user_agent?.startsWith("pnpm")
    ? "pnpm install --prod=false"
    : "npm install --include=dev --no-save --no-audit --no-fund --loglevel=error";
  console.error("Installing the dependencies…");
  // Windows starts npm only through a shell. Its output goes to stderr: stdout is the task's.
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: [0, 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (task !== "postinstall" && !isInstalled()) install();

const { register } = await import("tsx/esm/api");
register({ tsconfig: fileURLToPath(new URL("tsconfig.json", root)) });
const { runTask } = await import("./launcher/run-task");
await runTask(task, args);
