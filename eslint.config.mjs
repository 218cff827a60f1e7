import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypeScript from "eslint-config-next/typescript";
import { defineConfig, globalIgnores } from "eslint/config";

/** Imports point one way: app → components → lib/browser or lib/server → lib/keys → lib/protocol. */
function layer(folder, forbidden, also = []) {
  const group = forbidden.flatMap((name) => [`@/${name}/*`, `../**/${name.replace("lib/", "")}/*`]);
  const message = `${folder} sits below or beside that folder: see docs/architecture.md.`;
  return {
    files: [`${folder}/**`],
    ignores: ["**/*.test.ts"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ group: [...group, ...also], message }] }],
    },
  };
}

export default defineConfig([
  globalIgnores([
    ".next",
    ".data",
    "lib/server/generated",
    "next-env.d.ts",
    "messages",
    "test-results",
  ]),
  ...nextVitals,
  ...nextTypeScript,
  layer("components", ["app"]),
  layer("lib/browser", ["app", "components", "lib/server"]),
  layer("lib/server", ["app", "components", "lib/browser"]),
  {
    // Within lib/server, the rules know nothing of requests. Guards, actions and `http/` call them.
    ...layer("lib/server", ["app", "components", "lib/browser"], ["**/http/*", "**/guards"]),
    ignores: [
      "**/*.test.ts",
      "lib/server/{http,actions}/**",
      "**/{guards,actions,signed-action}.ts",
    ],
  },
  layer("lib/keys", ["app", "components", "lib/browser", "lib/server"]),
  layer("lib/protocol", ["app", "components", "lib/browser", "lib/server", "lib/keys"]),
  // Playwright's fixtures call a function named `use`, which is no React hook.
  { files: ["e2e/**"], rules: { "react-hooks/rules-of-hooks": "off" } },
]);
