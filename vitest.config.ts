import { defineConfig } from "vitest/config";
import { PROJECTS } from "./test/runner/projects.mjs";
import { WORKERS } from "./test/runner/workers.mjs";
import { ALIASES } from "./test/support/aliases.mjs";

export default defineConfig({
  resolve: { alias: ALIASES },
  test: {
    testTimeout: 30_000,
    hookTimeout: 60_000,
    ...WORKERS,
    projects: PROJECTS.map((test) => ({ extends: true, test })),
  },
});
