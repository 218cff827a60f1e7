import { readApp, type AppFacts } from "../lib/config/check-app";
import type { Route } from "../lib/protocol/routes";

export * from "../lib/config/check-app";

export const checkApp = (root: string, facts: AppFacts): Route[] => readApp(root, facts).routes;
