import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { parse } from "@/lib/protocol/schemas";
import { logFilter, readLog, type LogEntry } from "@/lib/server/accounts/site-log";
import { SetupError } from "../launcher/project";

const USAGE =
  "Usage: export-activity --format csv|jsonl [--account NAME] [--actor NAME] [--kind KIND] [--from DAY] [--to DAY]";

const COLUMNS: Record<string, (entry: LogEntry) => unknown> = {
  id: ({ id }) => String(id),
  time: ({ createdAt }) => createdAt.toISOString(),
  kind: ({ type }) => type,
  account: ({ username }) => username,
  account_id: ({ userId }) => userId,
  actor: ({ actor }) => actor,
  actor_name: ({ actor, actorName, username }) => (actor === "user" ? username : actorName),
  actor_id: ({ actor, actorId, userId }) => (actor === "user" ? userId : actorId),
  address: ({ address }) => address,
  user_agent: ({ userAgent }) => userAgent,
  detail: ({ detail }) => detail,
  data: ({ data }) => data,
};

export async function run(args: string[]): Promise<void> {
  const text = { type: "string" } as const;
  const options = { format: text, account: text, actor: text, kind: text, from: text, to: text };
  const { format, ...given } = parseArgs({ args, options }).values;
  if (format !== "csv" && format !== "jsonl") throw new SetupError(USAGE);
  const filter = parse(logFilter, given);

  async function* lines(): AsyncGenerator<string> {
    if (format === "csv") yield `${Object.keys(COLUMNS).join()}\r\n`;
    for await (const entries of readLog(filter, new Date())) {
      yield entries.map(format === "csv" ? toCsvLine : toJsonLine).join("");
    }
  }
  await pipeline(lines, process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

function toJsonLine(entry: LogEntry): string {
  const fields = Object.entries(COLUMNS).map(([name, read]) => [name, read(entry)]);
  return `${JSON.stringify(Object.fromEntries(fields))}\n`;
}

function toCsvLine(entry: LogEntry): string {
  return `${Object.values(COLUMNS)
    .map((read) => toCsvCell(read(entry) ?? ""))
    .join()}\r\n`;
}

/**
 * RFC 4180. A spreadsheet takes text that starts with one of four signs for a formula, unless an
 * apostrophe comes first. One that splits at semicolons or tabs starts a cell after those too.
 */
export function toCsvCell(value: unknown): string {
  const text = (typeof value === "string" ? value : JSON.stringify(value))
    .replace(/[\p{Cc}\u2028\u2029]/gu, " ")
    .replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${text.replaceAll('"', '""')}"`;
}
