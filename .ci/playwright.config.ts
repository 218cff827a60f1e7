import { defineConfig } from "@playwright/test";
import config from "../playwright.config";

export default defineConfig({
  ...config,
  testMatch: "shipped-pages.ts",
  globalSetup: "../scripts/runner/shared-database.ts",
  outputDir: "../test-results",
});
