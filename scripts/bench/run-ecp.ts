import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { TEST_AUTH_SECRET, testEnvironment } from "@/test/support/environment";

const REPORT_MEMORY =
  "data:text/javascript,process.on('exit',()=>console.log('peak',process.resourceUsage().maxRSS))";

/** The whole command, from the start of its process. */
export async function runEcp(
  databaseUrl: string,
  ...args: string[]
): Promise<{ seconds: number; peakMb: number; output: string }> {
  const env = testEnvironment({ DATABASE_URL: databaseUrl, AUTH_SECRET: TEST_AUTH_SECRET });
  const node = ["--import", REPORT_MEMORY, "--conditions=react-server", "scripts/run.mjs"];
  const start = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, [...node, "ecp", ...args], {
    env,
  });
  const peaksKib = Array.from(stdout.matchAll(/^peak (\d+)/gm), ([, kib]) => Number(kib));
  return {
    seconds: (performance.now() - start) / 1000,
    peakMb: (Math.max(...peaksKib) * 1024) / 1e6,
    output: stdout,
  };
}
