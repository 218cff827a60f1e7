import { existsSync } from "node:fs";
import type { NextConfig } from "next";
import type { Fault } from "../../../lib/config/check-guards";
import type { SourceOptions } from "../../../lib/config/check-source";
import { findRewrittenHandlers, type Rewrite, type Rewrites } from "../protocol/routes";
import { readApp, type App, type AppFacts } from "./check-app";
import { withFence } from "./past-proxy";
import { warnOfLeaning } from "./warn-of-leaning";

/** Next.js hides this ending from the proxy, and routes with it: `/notes/.rsc` is a note. */
const DATA_MARK = { source: "/:path(.*\\.rsc)", destination: "/ecp/not-found", permanent: false };

/** Reads the app, and gives the proxy its table of routes if a file leans on it. */
export function folderGuards(own: NextConfig, options: SourceOptions): NextConfig {
  const root = process.cwd();
  const facts = factsOf(own, options);
  // `ecp` and the tests read the configuration too, and need nothing of the source.
  const isCompiling = process.env.NEXT_RUNTIME && !isServing() && existsSync("app");
  const app = isCompiling ? readApp(root, { ...facts, rewrites: [] }) : undefined;
  const needsTable = Boolean(app?.leaning?.length) || facts.hasRewrites;

  return {
    ...own,
    rewrites: async () => {
      const lists = await listRewrites(own);
      const rewrites = Object.values(lists).flat();
      const read = readApp(root, { ...facts, rewrites });
      warnOfLeaning(listLeaning(read, rewrites));
      return withFence(lists, read.fence);
    },
    redirects: async () => {
      // In development, a file can come to lean at any time.
      const isNeeded = app?.leaning?.length || process.env.NODE_ENV === "development";
      return [...((await own.redirects?.()) ?? []), ...(isNeeded ? [DATA_MARK] : [])];
    },
    env: {
      ...own.env,
      APP_FACTS: JSON.stringify(facts),
      APP_SOURCE: JSON.stringify(needsTable ? app : app && { ...app, routes: [] }),
      APP_DIST_DIR: own.distDir ?? ".next",
    },
  };
}

function factsOf(own: NextConfig, options: SourceOptions): AppFacts {
  const { staticPages, guards, pageExtensions } = options;
  const [hasRewrites, hasHeaders] = [Boolean(own.rewrites), Boolean(own.headers)];
  return { staticPages, guards, pageExtensions, hasRewrites, hasHeaders };
}

export async function listRewrites(config: NextConfig): Promise<Rewrites> {
  const given = (await config.rewrites?.()) ?? [];
  const lists = Array.isArray(given) ? { afterFiles: given } : given;
  const { beforeFiles = [], afterFiles = [], fallback = [] }: Partial<Rewrites> = lists;
  return { beforeFiles, afterFiles, fallback };
}

export function listLeaning({ leaning = [], routes }: App, rewrites: Rewrite[]): Fault[] {
  const advice =
    "is told from a page by its address, so move the rewrite that leads to it into `onRequest`.";
  return [...leaning, ...findRewrittenHandlers(routes, rewrites).map((file) => ({ file, advice }))];
}

/** `next start` reads the configuration again, which the build has checked. */
function isServing(): boolean {
  return process.title.startsWith("next-server") && process.env.NODE_ENV === "production";
}
