import { defineConfig } from "@playwright/test";
import { findBrowser } from "@/scripts/runner/browser";

// These need the tarball installed outside the checkout, so `npm test` does not run them.
export default defineConfig({
  testDir: "../../..",
  testMatch: ["packages/ecp-factor/tests/*.check.ts", "examples/*/tests/*.check.ts"],
  tsconfig: "../../../tsconfig.json",
  outputDir: "../../../test-results",
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 120_000,
  expect: { timeout: 15_000 },
  use: {
    actionTimeout: 15_000,
    navigationTimeout: 30_000,
    browserName: "chromium",
    launchOptions: { executablePath: findBrowser() },
  },
});
