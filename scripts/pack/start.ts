// `node start.mjs`, in the folder that `pack:server` writes.
import { pathToFileURL } from "node:url";
import { withEnvironment } from "../launcher/environment";
import { projectPath } from "../launcher/project";
import { reportFailure } from "../launcher/report-failure";
import { applyMigrations } from "../tasks/deploy";

const ENDED_BY_SIGTERM = 143;

// A container's first process ignores a signal that it has no listener for.
const stop = (): never => process.exit(0);
process.once("SIGTERM", stop).once("SIGINT", stop);

await withEnvironment("production", async ({ directUrl, variables }) => {
  await applyMigrations(directUrl, variables);
  Object.assign(process.env, variables);

  // From here Next.js listens, and first finishes the requests that it has. That is no failure.
  process.off("SIGTERM", stop).off("SIGINT", stop);
  process.once("exit", (status) => void (status === ENDED_BY_SIGTERM && (process.exitCode = 0)));
  await import(pathToFileURL(projectPath("server.js")).href);
}).catch(reportFailure);
