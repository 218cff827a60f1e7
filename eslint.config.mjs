import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypeScript from "eslint-config-next/typescript";
import { defineConfig, globalIgnores } from "eslint/config";

/** Imports point one way: app → components → lib/browser or lib/server → lib/keys → lib/protocol. */
function layer(folder, forbidden) {
  const group = forbidden.flatMap((name) => [`@/${name}/*`, `../**/${name.replace("lib/", "")}/*`]);
  const message = `${folder} sits below or beside that folder: see docs/architecture.md.`;
  return {
    files: [`${folder}/**`],
    ignores: ["**/*.test.ts"],
    rules: { "no-restricted-imports": ["error", { patterns: [{ group, message }] }] },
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
  layer("lib/keys", ["app", "components", "lib/browser", "lib/server"]),
  layer("lib/protocol", ["app", "components", "lib/browser", "lib/server", "lib/keys"]),
  // Playwright's fixtures call a function named `use`, which is no React hook.
  { files: ["e2e/**"], rules: { "react-hooks/rules-of-hooks": "off" } },
]);
