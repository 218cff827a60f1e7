import { existsSync, readdirSync } from "node:fs";
import type { NextConfig } from "next";
import createNextIntlPlugin from "next-intl/plugin";
import { configFeatures } from "../../features/config";
import { DEFAULT_OPTIONS, handlerLimitBytes, type AppOptions } from "../protocol/app-options";
import { MAX_BODY_BYTES } from "../protocol/limits";
import { listHandlers } from "./addresses";
import { checkNextOptions, checkOptions } from "./check-options";
import { checkSource, type SourceOptions } from "./check-source";
import { filePolicy, HEADERS } from "./headers";

export interface ConfigSeams {
  /** What does the configuration need, for files that lean on their folder's guard? */
  folderGuards?: (own: NextConfig, options: SourceOptions) => NextConfig;
}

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
export function withEcp(config: NextConfig, given: Partial<AppOptions> = {}): NextConfig {
  const options = { ...DEFAULT_OPTIONS, ...given };
  checkNextOptions(config, options);
  const root = process.cwd();
  const { folderGuards } = configFeatures;
  const source: SourceOptions = {
    guards: options.guards,
    staticPages: options.staticPages,
    pageExtensions: config.pageExtensions,
    hasFolderGuards: folderGuards !== undefined,
  };
  const own = folderGuards?.(config, source) ?? config;

  return withIntl({
    poweredByHeader: false,
    // `next dev` would write an AGENTS.md for this and for `agentUpgrade`.
    agentRules: false,
    // A prerendered shell has no nonce, and fixes the status. What Next.js takes for a bot gets none.
    ...(own.cacheComponents && { htmlLimitedBots: /.*/ }),
    ...own,
    // For `npm run pack:server`.
    ...(process.env.APP_IS_PACKED && { output: "standalone" }),
    // `/ecp/challenge/` answers directly, as it does in Django.
    skipTrailingSlashRedirect: true,
    // Next.js would otherwise rewrite 127.0.0.1 to localhost in the URL that Auth.js redirects from.
    skipProxyUrlNormalize: true,
    // The development server would print each server action's arguments, passwords included.
    logging: own.logging === false ? false : { ...own.logging, serverFunctions: false },
    allowedDevOrigins: ["127.0.0.1", ...(own.allowedDevOrigins ?? [])],
    // `dev` and `build` call this, and `start` does not. So a server needs no parser.
    headers: async () => {
      await checkOptions(options);
      checkSource(root, source);
      return [filePolicy(options), ...HEADERS, ...((await own.headers?.()) ?? [])];
    },
    env: {
      ...own.env,
      APP_BASE_PATH: own.basePath ?? "",
      APP_OPTIONS: JSON.stringify(options),
      APP_SOURCE_OPTIONS: JSON.stringify(source),
      APP_HANDLERS: JSON.stringify(listHandlers(root, config.pageExtensions)),
      APP_MIGRATIONS: JSON.stringify(listMigrations()),
      APP_HAS_REWRITES: config.rewrites ? "yes" : "",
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

function listMigrations(): string[] {
  const folder = "prisma/migrations";
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.filter((name) => existsSync(`${folder}/${name}/migration.sql`));
}
