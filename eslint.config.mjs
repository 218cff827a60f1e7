import nextVitals from "eslint-config-next/core-web-vitals";
import nextTypeScript from "eslint-config-next/typescript";
import { defineConfig, globalIgnores } from "eslint/config";
import { borders } from "./scripts/lint/borders.mjs";

export default defineConfig([
  globalIgnores([".data", "lib/server/generated", "messages", "test-results"]),
  ...nextVitals,
  ...nextTypeScript,
  {
    files: ["{components,features,lib,packages,scripts}/**", "{auth,proxy}.ts"],
    ignores: ["**/*.{test,spec}.*", "**/{fixtures,tests,bench}/**"],
    plugins: { ecp: { rules: { borders } } },
    rules: { "ecp/borders": "error" },
  },
  // Playwright's fixtures call a function named `use`, which is no React hook.
  { files: ["e2e/**", "**/*.spec.ts"], rules: { "react-hooks/rules-of-hooks": "off" } },
]);
