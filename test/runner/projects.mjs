// Which tests are of which kind, for vitest.config.ts.
const DATABASE_TESTS = [
  "{lib/server,released,scripts,features/*/{server,commands},packages/*/src}/**/*.test.ts",
];
const SYSTEM_TESTS = ["{test,features/*/tests}/**/*.test.ts"];
const PROXY_TESTS = ["test/system/proxies/*.test.ts"];
// These run the starter's own commands, mostly in copies of the project, which takes minutes.
const COMMAND_TESTS = [
  "test/system/{ecp,env-files,hook-and-seed,launcher,prisma,vercel}.test.ts",
  "test/http/operator.test.ts",
];
// These stop and freeze processes with signals, which Windows does not have.
const POSIX_TESTS =
  process.platform === "win32" ? ["test/system/{ecp,faults,launcher}.test.ts"] : [];

const globalSetup = "test/support/template-database.ts";
const ownDatabase = { globalSetup, setupFiles: ["test/support/own-database.ts"] };
const patient = { globalSetup, testTimeout: 120_000, hookTimeout: 120_000 };

export const PROJECTS = [
  {
    name: "unit",
    include: ["{app,components,features,lib}/**/*.test.{ts,tsx}"],
    exclude: [...DATABASE_TESTS, ...SYSTEM_TESTS],
  },
  { name: "database", include: DATABASE_TESTS, ...ownDatabase },
  // These need the build. `npm test` runs the last two only if it is given their paths.
  {
    name: "system",
    include: SYSTEM_TESTS,
    exclude: [...PROXY_TESTS, ...COMMAND_TESTS, ...POSIX_TESTS],
    ...patient,
  },
  { name: "commands", include: COMMAND_TESTS, exclude: POSIX_TESTS, ...patient },
  { name: "proxies", include: PROXY_TESTS, ...patient },
];
