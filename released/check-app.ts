import * as folders from "@/features/folder-guards/config/check-app";
import type { Route } from "@/features/folder-guards/protocol/routes";
import { checkSource } from "@/lib/config/check-source";

export type { App, AppFacts } from "@/features/folder-guards/config/check-app";

export function readApp(root: string, facts: folders.AppFacts): folders.App {
  checkSource(root, { guards: [], ...facts, hasFolderGuards: true });
  return folders.readApp(root, facts);
}

export const checkApp = (root: string, facts: folders.AppFacts): Route[] =>
  readApp(root, facts).routes;
