import { onTestFinished, vi } from "vitest";
import { TEST_AUTH_SECRET } from "./environment";

/** For the rest of a test, lib/server as a new process would load it with this DATABASE_URL. */
export async function appOn(url: string) {
  const shared = globalThis as {
    ecpPool?: { ending: boolean; end(): Promise<void> };
    ecpDatabase?: unknown;
  };
  const forget = async () => {
    if (!shared.ecpPool?.ending) await shared.ecpPool?.end();
    shared.ecpPool = shared.ecpDatabase = undefined;
  };
  await forget();
  onTestFinished(forget);
  vi.stubEnv("DATABASE_URL", url).stubEnv("DATABASE_URL_POOLED", "");
  vi.stubEnv("AUTH_SECRET", TEST_AUTH_SECRET).resetModules();
  return { ...(await import("../../lib/server/database")), ...(await import("./in-process")) };
}
