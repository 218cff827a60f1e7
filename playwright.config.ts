import { defineConfig } from "@playwright/test";
import { findBrowser } from "./scripts/runner/browser";

// There is no `webServer`: each worker's fixtures start a database and the production build.
export default defineConfig({
  testMatch: ["**/e2e/**/*.spec.ts", "**/features/*/tests/*.spec.ts"],
  testIgnore: ["**/overlay/**"],
  globalSetup: "./scripts/runner/shared-database.ts",
  workers: 2,
  forbidOnly: true,
  reporter: "list",
  timeout: 60_000,
  expect: { timeout: 15_000 },
  use: { browserName: "chromium", launchOptions: { executablePath: findBrowser() } },
});
