import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { projectPath, SetupError } from "../launcher/project";
import { run as build } from "../tasks/build";

const CORE = ["speed", "pages", "cold", "trips", "browser", "memory", "scale"] as const;
// Each of these is a file of its own, which goes with its feature.
const FEATURES = ["admin", "authorities", "django"].filter((name) =>
  existsSync(projectPath(`features/${name}/bench/run.ts`)),
);
const NAMES = [...CORE, ...FEATURES];
const USAGE = `Usage: npm run bench -- [${NAMES.join("] [")}] [--seconds 1..60] [--peer SCRIPT] [--beside COMMIT]`;

export async function run(args: string[]): Promise<void> {
  const options = {
    seconds: { type: "string", default: "3" },
    peer: { type: "string" },
    beside: { type: "string" },
  } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const names = NAMES.filter((name) => positionals.length === 0 || positionals.includes(name));
  const seconds = Number(values.seconds);
  if (names.length < positionals.length || !(seconds >= 1 && seconds <= 60))
    throw new SetupError(USAGE);
  const peer = values.peer ?? [projectPath("../shared/peer/serve")].find((it) => existsSync(it));

  await build([]);
  // These import the Prisma client, which the build has just generated.
  const { withLab } = await import("./lab");
  const benchmarks = { ...(await import("./benchmarks")), ...(await import("./pages")) };
  console.log(`Node.js ${process.version} on ${cpus().length} × ${cpus()[0]?.model}`);
  for (const name of names) {
    const core = CORE.find((it) => it === name);
    const benchmark: typeof benchmarks.speed = core
      ? benchmarks[core]
      : (await import(`../../features/${name}/bench/run.ts`)).run;
    await withLab({ seconds, beside: values.beside }, (lab) => benchmark(lab, peer));
  }
}
