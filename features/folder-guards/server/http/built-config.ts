// What the build writes into the code from next.config.ts.
import "server-only";
import { withoutBasePath } from "@/lib/protocol/base-path";
import type { Rewrite, Rewrites } from "../../protocol/routes";

export function readSetting<Value>(json: string | undefined): Value {
  if (!json) throw new Error("next.config.ts must export `withEcp(config)`.");
  return JSON.parse(json) as Value;
}

/** Those of next.config.ts, which Next.js writes into the build with the base path before them. */
export function configuredRewrites(): Rewrites {
  const { beforeFiles, afterFiles, fallback } = process.env.__NEXT_REWRITES as unknown as Rewrites;
  // In development, those for intercepting routes are out of date. The app has its own list.
  const own = beforeFiles.filter(({ destination }) => !destination.includes("(."));
  return { beforeFiles: own, afterFiles, fallback };
}

/** The app's own, as it wrote them. */
export function ownRewrites(fence: Rewrite[]): Rewrite[] {
  return Object.values(configuredRewrites())
    .flat()
    .map((it) => ({
      source: withoutBasePath(it.source),
      destination: withoutBasePath(it.destination),
    }))
    .filter((it) => !fence.some(({ source }) => source === it.source));
}
