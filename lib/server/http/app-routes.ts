import "server-only";
import type { AppFacts } from "@/lib/config/check-app";
import type { Route } from "@/lib/protocol/routes";

let built: Route[] | undefined;

/** The build's routes. In development they are read and checked anew, as files come and go. */
export async function appRoutes(): Promise<Route[]> {
  if (process.env.NODE_ENV === "development") {
    const { checkApp } = await import("@/lib/config/check-app");
    return checkApp(process.cwd(), read<AppFacts>(process.env.APP_FACTS));
  }
  return (built ??= read<Route[]>(process.env.APP_ROUTES));
}

function read<Value>(json: string | undefined): Value {
  if (!json) throw new Error("next.config.ts must export `withEcp(config)`.");
  return JSON.parse(json) as Value;
}
