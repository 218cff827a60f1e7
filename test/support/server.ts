import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { freePort } from "../../scripts/launcher/ports";
import { programPath } from "../../scripts/launcher/programs";
import { isBuilt, PROJECT_ROOT } from "../../scripts/launcher/project";
import { startChild } from "./child";
import { TEST_AUTH_SECRET, testEnvironment } from "./environment";

export interface TestServer {
  /** http://localhost:PORT, and the build's base path if it has one. */
  url: string;
  pid: number;
  /** Its stdout and stderr so far. */
  output(): string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/** The existing production build, on a free loopback port, with no settings but these. */
export async function startServer(options: {
  databaseUrl: string;
  env?: Record<string, string>;
  /** Hands Next.js the configuration that the build stored, as its standalone server does. */
  usesBuiltConfig?: boolean;
  /** The folder of another copy of the project. */
  root?: string;
}): Promise<TestServer> {
  const { root = PROJECT_ROOT } = options;
  const inRoot = (name: string): string => path.resolve(root, name);
  if (!isBuilt()) throw new Error("These tests need the production build: run `npm run build`.");
  const port = await freePort();
  const { config } = JSON.parse(readFileSync(inRoot(".next/required-server-files.json"), "utf8"));
  const args = existsSync(inRoot(".next/standalone/.next/static"))
    ? [inRoot(".next/standalone/server.js")]
    : [
        inRoot(path.relative(PROJECT_ROOT, programPath("next"))),
        "start",
        "--hostname",
        "127.0.0.1",
      ];
  const { pid, output, stop, until } = startChild(process.execPath, args, {
    cwd: root,
    stdio: ["ignore", "pipe", "pipe", "ipc"],
    env: testEnvironment({
      DATABASE_URL: options.databaseUrl,
      AUTH_SECRET: TEST_AUTH_SECRET,
      ECP_REGISTRATION: "open",
      HOSTNAME: "127.0.0.1",
      PORT: String(port),
      ...(options.usesBuiltConfig && { __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify(config) }),
      ...options.env,
    }),
  });
  const url = `http://localhost:${port}${config.basePath}`;
  // Next.js listens before it has loaded the app. Any answer shows that it has.
  await until(() => fetch(`${url}/api/health`, { method: "HEAD" }).then(Boolean, () => false));
  return { url, pid, output, stop };
}
