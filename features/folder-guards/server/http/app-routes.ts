import { readFile } from "node:fs/promises";
import type { App } from "../../config/check-app";
import type { Route } from "../../protocol/routes";
import { readSetting } from "./built-config";

type Actions = Record<string, { filename: string; exportedName: string }>;

const isDevelopment = process.env.NODE_ENV === "development";
let built: App | undefined;
let actions: Actions | undefined;

/** The app as it was built. In development it is read and checked anew, as files come and go. */
export async function currentApp(): Promise<App> {
  if (process.env.NODE_ENV === "development")
    return (await import("./app-in-development")).readAppAnew();
  return (built ??= readSetting<App>(process.env.APP_SOURCE));
}

export const appRoutes = async (): Promise<Route[]> => (await currentApp()).routes;

/** An id is a salted hash, which only Next.js's manifest can turn into a name. If in doubt, no. */
export async function isGuardedAction(id: string): Promise<boolean> {
  const folder = `${process.env.APP_DIST_DIR}${isDevelopment ? "/dev" : ""}`;
  if (!actions || isDevelopment) {
    actions = await readFile(
      /* turbopackIgnore: true */ `${folder}/server/server-reference-manifest.json`,
      "utf8",
    )
      .then((json) => (JSON.parse(json) as { node: Actions }).node)
      .catch(() => undefined);
  }
  const app = await currentApp();
  // Vercel leaves the manifest out of the proxy's function.
  if (!actions) return app.hasOnlyGuardedActions === true;
  return app.guardedActions.includes(`${actions[id]?.filename}#${actions[id]?.exportedName}`);
}
