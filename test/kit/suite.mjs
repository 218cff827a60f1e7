// What the kit's own tests add to vitest.config.ts.
const PROXY_TESTS = ["test/system/proxies/*.test.ts"];
// These run the starter's own commands, mostly in copies of the project, which takes minutes.
const COMMAND_TESTS = [
  "test/system/{ecp,env-files,hook-and-seed,launcher,prisma,vercel}.test.ts",
  "test/http/operator.test.ts",
];
// These stop and freeze processes with signals, which Windows does not have.
const POSIX_TESTS =
  process.platform === "win32" ? ["test/system/{ecp,faults,launcher}.test.ts"] : [];
const SOURCE_TESTS = ["test/{api,docs,ignore-files,private-parts}.test.ts"];
const LONG_TESTS = [
  // These try long sequences of changes, or each statement of a change in turn.
  "{lib,features}/**/*.model.test.ts",
  // Each of these tests has OpenSSL make an authority, and enrols its holders.
  "features/authorities/{server,commands}/**/*.test.ts",
  "features/*/server/with-authorities.test.ts",
  // These make databases and clients of their own, or a long log.
  "packages/*/src/**/*.test.ts",
  "scripts/{database/setups,commands/export-activity}.test.ts",
];

export const kitDatabaseTests = [
  "released/**/*.test.ts",
  ...SOURCE_TESTS,
  ...LONG_TESTS.map((files) => `!${files}`),
];
export const kitOtherTests = [...PROXY_TESTS, ...COMMAND_TESTS, ...POSIX_TESTS, ...SOURCE_TESTS];

const slow = {
  globalSetup: "scripts/runner/template-database.ts",
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

/** `npm test` runs these only if it is given their paths. */
export const kitProjects = [
  { name: "commands", include: COMMAND_TESTS, exclude: POSIX_TESTS, ...slow },
  { name: "proxies", include: PROXY_TESTS, ...slow },
  {
    name: "database-long",
    include: LONG_TESTS,
    setupFiles: ["scripts/runner/own-database.ts"],
    ...slow,
  },
];

/** How Vitest's processes share the test files. */
export const kitWorkers = {
  // One more than a small machine has cores, since several tests wait for a timeout.
  maxWorkers: 3,
  // Loading the packages costs more than most files' tests, so a worker serves many files.
  isolate: false,
  setupFiles: ["test/kit/clean-slate.ts"],
  // The parsers make much short-lived garbage, which a larger nursery collects for less.
  execArgv: ["--max-semi-space-size=64"],
};
