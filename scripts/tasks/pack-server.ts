// Writes one folder that is the whole server: Next.js's standalone build, the migrations, and the
// launcher and `ecp` as bundles.
import * as fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { build as bundle } from "esbuild";
import { PROJECT_ROOT, projectPath, readBasePath, SetupError } from "../launcher/project";
import { run as build } from "./build";

const STANDALONE = projectPath(".next/standalone");
const ENTRIES = ["start", "ecp"];

export async function run(args: string[]): Promise<void> {
  const [given, ...extra] = parseArgs({ args, allowPositionals: true }).positionals;
  if (!given || extra.length > 0) throw new SetupError("Usage: npm run pack:server -- DIR");
  const folder = path.resolve(process.env.INIT_CWD ?? ".", given);
  requireReplaceable(folder);

  process.env.APP_IS_PACKED = "yes";
  await build([]);
  if (!fs.existsSync(path.join(STANDALONE, "server.js"))) {
    throw new SetupError(
      "Next.js took a folder above this one for the project's root: set `outputFileTracingRoot` in next.config.ts.",
    );
  }

  // Its contents only, since the folder may be a mount.
  fs.mkdirSync(folder, { recursive: true });
  for (const name of fs.readdirSync(folder))
    fs.rmSync(path.join(folder, name), { recursive: true });
  const write = (name: string, text: string): void =>
    fs.writeFileSync(path.join(folder, name), text);
  write("packed.json", JSON.stringify({ basePath: await readBasePath() }));

  // Next.js copies the project's .env files into its output.
  const filter = (file: string): boolean => !/^\.(env|data)/.test(path.relative(STANDALONE, file));
  fs.cpSync(STANDALONE, folder, { recursive: true, verbatimSymlinks: true, filter });
  for (const name of [".next/static", "public", "prisma/migrations"]) {
    if (fs.existsSync(projectPath(name)))
      fs.cpSync(projectPath(name), path.join(folder, name), { recursive: true });
  }
  await bundleCommands(folder);
  for (const name of ENTRIES) {
    write(
      `${name}.mjs`,
      `process.env.NODE_ENV = "production";\nawait import("./scripts/pack/${name}.mjs");\n`,
    );
  }
  console.log(`The server is in ${folder}. There, run \`node start.mjs\`.`);
}

/** An earlier server is replaced, unless someone has put settings into it. */
function requireReplaceable(folder: string): void {
  const stats = fs.statSync(folder, { throwIfNoEntry: false });
  if (stats && !stats.isDirectory()) throw new SetupError(`${folder} is not a folder.`);
  const names = stats ? fs.readdirSync(folder) : [];
  const isEarlier = names.includes("packed.json") && !names.some((name) => name.startsWith(".env"));
  if (names.length > 0 && !isEarlier)
    throw new SetupError(`${folder} is not empty: name a new folder.`);
}

async function bundleCommands(folder: string): Promise<void> {
  await bundle({
    absWorkingDir: PROJECT_ROOT,
    entryPoints: ENTRIES.map((name) => `scripts/pack/${name}.ts`),
    // As deep as the source, so that `PROJECT_ROOT` is the folder.
    outdir: path.join(folder, "scripts/pack"),
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    conditions: ["react-server"],
    loader: { ".node": "copy" },
    // Only the commands that change the source need it.
    external: ["typescript"],
    // For the packages that are CommonJS.
    banner: {
      js: `import { createRequire as makeRequire } from "node:module";
const require = makeRequire(import.meta.url), __dirname = import.meta.dirname;`,
    },
    logLevel: "warning",
  });
}
