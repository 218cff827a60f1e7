import nextEnv from "@next/env";
import type { Variables } from "./programs";
import { PROJECT_ROOT } from "./project";

export type Mode = "development" | "production";

/** The mode of a task that serves no pages, and so could belong to either. */
export function ambientMode(): Mode {
  return process.env.NODE_ENV === "production" ? "production" : "development";
}

/** What Next.js would see. `process.env` stays as it is, so that `next dev` can reload the files. */
export function readVariables(mode: Mode): Variables {
  const variables = { ...nextEnv.loadEnvConfig(PROJECT_ROOT, mode === "development").combinedEnv };
  nextEnv.resetEnv();
  return variables;
}
