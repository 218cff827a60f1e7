import { utimesSync } from "node:fs";
import { readApp, type App, type AppFacts } from "../../config/check-app";
import { warnOfLeaning } from "../../config/warn-of-leaning";
import { ownRewrites, readSetting } from "./built-config";

/** Throws, as the build would, if a file could leak. */
export function readAppAnew(): App {
  const { fence } = readSetting<App>(process.env.APP_SOURCE);
  const rewrites = ownRewrites(fence);
  const app = readApp(process.cwd(), { ...readSetting<AppFacts>(process.env.APP_FACTS), rewrites });
  warnOfLeaning(app.leaning ?? []);
  if (JSON.stringify(app.fence) === JSON.stringify(fence)) return app;

  // Next.js takes rewrites only when it starts, and starts again when this file changes.
  utimesSync("next.config.ts", new Date(), new Date());
  throw new Error("The dynamic routes have changed, so the server restarts. Reload in a moment.");
}
