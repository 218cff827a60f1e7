// Runs before each test file. Its worker may have served others, but it gets the project's modules
// anew, and none of their mocks, variables or connections. Only packages stay loaded.
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, vi, type WorkerGlobalState } from "vitest";

vi.resetModules();
// That spares the mocks, which would hold on to the last file's modules, and no API resets them.
const { evaluatedModules }: WorkerGlobalState = Reflect.get(globalThis, "__vitest_worker__");
for (const [id, mock] of evaluatedModules.idToModuleMap) {
  if (!id.startsWith("mock:")) continue;
  evaluatedModules.invalidateModule(mock);
  Reflect.deleteProperty(mock, "mockedExports");
}

const variables = { ...process.env };
const folder = process.cwd();

// The authorities wake after a minute, and would then give a later file a pool on this one's database.
const lateTimers: NodeJS.Timeout[] = [];
const { setTimeout } = globalThis;
globalThis.setTimeout = new Proxy(setTimeout, {
  apply(start, _this, args: Parameters<typeof setTimeout>) {
    const timer = start(...args);
    if (Number(args[1]) > 60_000) lateTimers.push(timer);
    return timer;
  },
});

// Registered first, so it runs after the file's own.
afterAll(async () => {
  vi.useRealTimers().restoreAllMocks().unstubAllGlobals().unstubAllEnvs();

  // lib/server keeps on `globalThis` what must outlive a reload of its modules.
  const shared = globalThis as { ecpPool?: { ending: boolean; end(): Promise<void> } };
  if (shared.ecpPool) {
    // Work that went on would give the next file a pool on this one's database. Some never ends.
    const { finishBackgroundWork } = await import("../../lib/server/background");
    await Promise.race([finishBackgroundWork(), sleep(2_000)]);
    if (!shared.ecpPool.ending) await shared.ecpPool.end();
  }
  globalThis.setTimeout = setTimeout;
  lateTimers.forEach(clearTimeout);
  for (const name of Object.keys(shared)) {
    if (name.startsWith("ecp")) Reflect.deleteProperty(shared, name);
  }

  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, variables);
  if (process.cwd() !== folder) process.chdir(folder);
});
