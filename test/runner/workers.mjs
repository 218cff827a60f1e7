/** How Vitest's processes share the test files. */
export const WORKERS = {
  // One more than a small machine has cores, since several tests wait for a timeout.
  maxWorkers: 3,
  // Loading the packages costs more than most files' tests, so a worker serves many files.
  isolate: false,
  setupFiles: ["test/support/clean-slate.ts"],
  // The parsers make much short-lived garbage, which a larger nursery collects for less.
  execArgv: ["--max-semi-space-size=64"],
  // An alias reaches only the packages that Vitest loads itself.
  server: { deps: { inline: ["@simplewebauthn/server"] } },
};
