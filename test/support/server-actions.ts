import { readFileSync } from "node:fs";
import type { Client } from "./client";

interface Entry {
  exportedName: string;
  filename: string;
  workers: object;
}

const manifest = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));

/** An address at which a file under app/ answers. */
export const addressOf = (file: string) =>
  file
    .replace(/^app|\/\([^/]+\)(?=\/)|\/@[^/]+|\/(page|route)(\.\w+)?$/g, "")
    .replace(/\[+[^/]*\]/g, "1") || "/";

/** Every server action in the build, with the pages that can call it. */
export const ALL_ACTIONS = Object.entries<Entry>(manifest.node).map(([id, entry]) => ({
  id,
  name: entry.exportedName,
  file: entry.filename,
  pages: Object.keys(entry.workers).map(addressOf),
}));

export type Action = (typeof ALL_ACTIONS)[number];

/** The actions of the files that match, by their exported names. */
export const actionsIn = (files: RegExp): Record<string, Action> =>
  Object.fromEntries(ALL_ACTIONS.filter(({ file }) => files.test(file)).map((it) => [it.name, it]));

/** Those of the account pages. */
export const ACTIONS = actionsIn(
  /^lib\/server\/actions\/(account|devices|fresh-proof|keys|recovery-codes)\.ts$/,
);

export function postAction(client: Client, action: string | Action, body: BodyInit, headers = {}) {
  const { id, pages } =
    typeof action === "string"
      ? (ACTIONS[action] ?? ALL_ACTIONS.find(({ name }) => name === action)!)
      : action;
  return client.fetch(pages[0]!, {
    method: "POST",
    body,
    headers: { "next-action": id, ...headers },
  });
}

/** Calls a server action as a page's script does, and gives its result. */
export async function callAction(client: Client, action: string | Action, ...args: unknown[]) {
  const payload = await (await postAction(client, action, JSON.stringify(args))).text();
  const result = /^\w+:(\{"ok":.*)$/m.exec(payload)?.[1];
  if (!result) throw new Error(`The action gave no result: ${payload.slice(0, 200)}`);
  return JSON.parse(result);
}
