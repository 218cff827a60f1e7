import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { NextConfig } from "next";
import createNextIntlPlugin from "next-intl/plugin";
import type * as zod from "zod";
import { DEFAULT_OPTIONS, handlerLimitBytes, type AppOptions } from "../protocol/app-options";
import { MAX_BODY_BYTES } from "../protocol/limits";
import type { Rewrites } from "../protocol/routes";
import { readApp, type AppFacts } from "./check-app";
import { filePolicy, HEADERS } from "./headers";
import { withFence } from "./past-proxy";

const AS_URL = { condition: { query: "?url" }, loaders: ["./lib/config/url-loader.cjs"] };
const NO_SHELL = { "./app/layout.tsx": { loaders: ["./lib/config/no-shell-loader.cjs"] } };

const withIntl = createNextIntlPlugin({
  requestConfig: "./lib/server/http/intl-config.ts",
  experimental: {
    // The build parses the messages, so that no page needs the parser.
    messages: { path: "./messages", format: "json", locales: "infer", precompile: true },
    // Lets TypeScript check each message's arguments.
    createMessagesDeclaration: existsSync("messages") ? "./messages/en.json" : undefined,
  },
});

/** Adds what the sign-in needs to your Next.js configuration. */
export function withEcp(own: NextConfig, given: Partial<AppOptions> = {}): NextConfig {
  const options = { ...DEFAULT_OPTIONS, ...given };
  if (!isServing()) checkOptions(own, options);
  const facts: AppFacts = { staticPages: options.staticPages };
  // `ecp` and the tests read the configuration too, and need nothing of the source.
  const isCompiling = process.env.NEXT_RUNTIME && !isServing() && existsSync("app");
  const app = isCompiling ? readApp(process.cwd(), { ...facts, rewrites: [] }) : undefined;

  return withIntl({
    poweredByHeader: false,
    // `next dev` would write an AGENTS.md for this and for `agentUpgrade`.
    agentRules: false,
    // A prerendered shell has no nonce, and fixes the status. What Next.js takes for a bot gets none.
    ...(own.cacheComponents && { htmlLimitedBots: /.*/ }),
    ...own,
    // `/ecp/challenge/` answers directly, as it does in Django.
    skipTrailingSlashRedirect: true,
    // Next.js would otherwise rewrite 127.0.0.1 to localhost in the URL that Auth.js redirects from.
    skipProxyUrlNormalize: true,
    // The development server would print each server action's arguments, passwords included.
    logging: own.logging === false ? false : { ...own.logging, serverFunctions: false },
    allowedDevOrigins: ["127.0.0.1", ...(own.allowedDevOrigins ?? [])],
    headers: async () => [filePolicy(options), ...HEADERS, ...((await own.headers?.()) ?? [])],
    rewrites: async () => {
      const given = (await own.rewrites?.()) ?? [];
      const lists = Array.isArray(given) ? { afterFiles: given } : given;
      const { beforeFiles = [], afterFiles = [], fallback = [] }: Partial<Rewrites> = lists;
      const rewrites = [...beforeFiles, ...afterFiles, ...fallback];
      const { fence } = readApp(process.cwd(), { ...facts, rewrites });
      return withFence({ beforeFiles, afterFiles, fallback }, fence);
    },
    env: {
      ...own.env,
      APP_BASE_PATH: own.basePath ?? "",
      APP_OPTIONS: JSON.stringify(options),
      APP_FACTS: JSON.stringify(facts),
      APP_SOURCE: JSON.stringify(app),
      APP_DIST_DIR: own.distDir ?? ".next",
    },
    turbopack: {
      ...own.turbopack,
      rules: {
        "./messages/*.json": { ...AS_URL, as: "*.js" },
        ...(own.cacheComponents && NO_SHELL),
        ...own.turbopack?.rules,
      },
      resolveAlias: {
        ...own.turbopack?.resolveAlias,
        // SimpleWebAuthn brings an older copy, and two copies break each other in one process.
        "@peculiar/x509": "./node_modules/@peculiar/x509",
        "@/lib/protocol/english": "./messages/en.json",
        "@/lib/protocol/first-messages": { browser: "./lib/browser/no-messages.ts" },
      },
    },
    experimental: {
      agentUpgrade: false,
      // A route loads when it is first asked for, so one that nobody uses takes no memory.
      preloadEntriesOnStart: false,
      ...(own.cacheComponents && { instantInsights: { validationLevel: "manual-warning" } }),
      ...own.experimental,
      // For `forbidden()`.
      authInterrupts: true,
      serverActions: {
        ...own.experimental?.serverActions,
        bodySizeLimit: options.uploadLimitBytes,
      },
      // Next.js cuts a body off here. Past the limit, so that proxy.ts sees that one is too large.
      proxyClientMaxBodySize: handlerLimitBytes(options) + 2 * MAX_BODY_BYTES,
    },
  });
}

/** `next start` reads the configuration again, which the build has checked. */
function isServing(): boolean {
  return process.title.startsWith("next-server") && process.env.NODE_ENV === "production";
}

function checkOptions(own: NextConfig, options: AppOptions): void {
  // An import would add a fifth of a second to each start.
  const { z } = createRequire(path.resolve("package.json"))("zod") as typeof zod;
  const host = /^((https?|wss?):\/\/[^\s;,']+|https:)$/;
  const page = /^\/[^*[]*$|^(\/[^*[]+)\/\*$/;
  const hosts = z.array(z.string().regex(host, "must be such as https://cdn.example.com"));
  const schema = z.strictObject({
    allowedHosts: z.record(z.string(), hosts),
    staticPages: z.array(z.string().regex(page, "must be such as /pricing or /blog/*")),
    uploadLimitBytes: z.int().min(MAX_BODY_BYTES),
  });
  const { error } = schema.safeParse(options);
  if (error) throw new Error(`Mend the options in next.config.ts:\n${z.prettifyError(error)}`);
  if (own.experimental?.serverActions?.bodySizeLimit) {
    throw new Error("In next.config.ts, set uploadLimitBytes in place of bodySizeLimit.");
  }
  if (own.cacheComponents && options.staticPages.length > 0) {
    throw new Error(
      `With cacheComponents no page can be static, since each needs a nonce. Empty staticPages in next.config.ts, and use "use cache".`,
    );
  }
}
