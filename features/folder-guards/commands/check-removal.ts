import { describeFaults } from "@/lib/config/check-source";
import { PROJECT_ROOT, readNextConfig, SetupError } from "@/scripts/launcher/project";
import { readApp, type AppFacts } from "../config/check-app";
import { listLeaning, listRewrites } from "../config/configure";

/** Refuses while a file leans on this feature, or the app cannot be read. */
export async function checkRemoval(): Promise<void> {
  const list = await describeLeaning().catch((cause: Error) => {
    throw new SetupError(`Nothing was removed. ${cause.message}`, { cause });
  });
  if (list) throw new SetupError(`Nothing was removed, since these lean on folder-guards:${list}`);
}

async function describeLeaning(): Promise<string> {
  const config = await readNextConfig();
  if (!config.env?.APP_FACTS) throw new Error("next.config.ts must export `withEcp(config)`.");
  const facts = JSON.parse(config.env.APP_FACTS) as AppFacts;
  const app = readApp(PROJECT_ROOT, { ...facts, rewrites: [] });
  if (app.leaning?.length) return describeFaults(app.leaning);
  const rewrites = Object.values(await listRewrites(config))
    .flat()
    .filter((rewrite) => !app.fence.some(({ source }) => source === rewrite.source));
  return describeFaults(listLeaning(app, rewrites));
}
