import { subscribe } from "node:diagnostics_channel";
import { utimesSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { readApp, type App, type AppFacts } from "../../config/check-app";
import { withBasePath, withoutBasePath } from "@/lib/protocol/base-path";
import { configuredRewrites, readSetting } from "./built-config";

/** Throws, as the build would, if a file could leak. */
export function readAppAnew(): App {
  const { fence } = readSetting<App>(process.env.APP_SOURCE);
  const rewrites = Object.values(configuredRewrites())
    .flat()
    .map((it) => ({
      source: withoutBasePath(it.source),
      destination: withoutBasePath(it.destination),
    }))
    .filter((it) => !fence.some(({ source }) => source === it.source));
  const app = readApp(process.cwd(), { ...readSetting<AppFacts>(process.env.APP_FACTS), rewrites });
  if (JSON.stringify(app.fence) === JSON.stringify(fence)) return app;

  // Next.js takes rewrites only when it starts, and starts again when this file changes.
  utimesSync("next.config.ts", new Date(), new Date());
  throw new Error("The dynamic routes have changed, so the server restarts. Reload in a moment.");
}

/** `proxy.ts` names a new file that lacks its guard, so a request that would pass it by goes there. */
export function stopAtUnguardedFiles(): void {
  subscribe("http.server.request.start", (message) => {
    const { request } = message as { request: IncomingMessage };
    if (!/^\/(api|ecp)\//.test(withoutBasePath(request.url ?? ""))) return;
    try {
      readAppAnew();
    } catch {
      request.url = withBasePath("/");
    }
  });
}
