import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { releasedAliases } from "./released/aliases.mjs";
import { kitDatabaseTests, kitOtherTests, kitProjects, kitWorkers } from "./test/kit/suite.mjs";

const fromRoot = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const DATABASE_TESTS = ["{lib/server,scripts,features/*/{server,commands}}/**/*.test.ts"];
const SYSTEM_TESTS = ["{test,features/*/tests}/**/*.test.ts"];
const globalSetup = "scripts/runner/template-database.ts";

const projects = [
  {
    name: "unit",
    include: ["{app,components,features,lib}/**/*.test.{ts,tsx}"],
    exclude: [...DATABASE_TESTS, ...SYSTEM_TESTS],
  },
  // Each of these files gets a database of its own.
  {
    name: "database",
    include: [...DATABASE_TESTS, ...kitDatabaseTests],
    globalSetup,
    setupFiles: ["scripts/runner/own-database.ts"],
  },
  // These talk to the production build.
  {
    name: "system",
    include: SYSTEM_TESTS,
    exclude: ["**/node_modules/**", ...kitOtherTests],
    globalSetup,
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
  ...kitProjects,
];

export default defineConfig({
  resolve: {
    alias: [
      ...releasedAliases,
      { find: "@", replacement: fromRoot(".") },
      // As in the build, SimpleWebAuthn gets the project's copy.
      { find: "@peculiar/x509", replacement: fromRoot("node_modules/@peculiar/x509") },
      { find: "server-only", replacement: fromRoot("node_modules/server-only/empty.js") },
    ],
  },
  test: {
    testTimeout: 30_000,
    hookTimeout: 60_000,
    // An alias reaches only the packages that Vitest loads itself.
    server: { deps: { inline: ["@simplewebauthn/server"] } },
    ...kitWorkers,
    projects: projects.map((test) => ({ extends: true, test })),
  },
});
