import { existsSync, readFileSync } from "node:fs";
import nextEnv, { type LoadedEnvFiles } from "@next/env";
import { decodeJsonText } from "../../lib/protocol/json-text";
import type { Variables } from "./programs";
import { PROJECT_ROOT, projectPath, SetupError } from "./project";

export type Mode = "development" | "production";

const ASSIGNMENT = /^\s*(?:export\s+)?(\w+)\s*=(.*?)(?:\s#.*)?$/gm;
/** `$NAME` or `${NAME}`, unless it is escaped or has a default. */
const REFERENCE = /(?<!\\)\$\{?(\w+)\b(?!:-)/g;

/** The mode of a task that serves no pages, and so could belong to either. */
export function ambientMode(): Mode {
  return process.env.NODE_ENV === "production" ? "production" : "development";
}

/** The process's variables, then those of the .env files that Next.js reads. */
export function readVariables(mode: Mode): Variables {
  return readEnvFiles(mode).variables;
}

let loaded: { variables: Variables; warnings: string[] } | undefined;

/** Like `readVariables`, with a sentence for each thing that was not read as it was written. */
export function readEnvFiles(mode: Mode): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  const before = { ...process.env };
  const result = nextEnv.loadEnvConfig(PROJECT_ROOT, mode === "development");
  // The loader parses nothing if a parent process has told it to leave the files out.
  const files = result.parsedEnv ? result.loadedEnvFiles : [];
  const wide = files.filter(({ contents }) => contents.includes("\0"));
  for (const file of wide) file.contents = decodeUtf16(file.path);
  nextEnv.resetEnv();
  nextEnv.processEnv(files);
  const variables = { ...process.env };
  // Next.js finds nothing in UTF-16, which PowerShell writes, so then it inherits the variables.
  // Otherwise it reads the files itself, and `next dev` can reload them.
  if (wide.length === 0) nextEnv.resetEnv();
  // `connect` is given only a URL.
  if (variables.DATABASE_CA) process.env.DATABASE_CA = variables.DATABASE_CA;
  return (loaded = { variables, warnings: findMisreadings(files, before, variables) });
}

function decodeUtf16(name: string): string {
  const bytes = readFileSync(projectPath(name));
  try {
    const text = decodeJsonText(bytes);
    // Lines appended in the other encoding leave zeros, or a "NAME=" with no zeros in it.
    if (!text.includes("\0") && !/[A-Z_]{4}=/.test(bytes.toString("latin1"))) return text;
  } catch {
    // Refused below.
  }
  throw new SetupError(`${name} is neither UTF-8 nor UTF-16 throughout: save it again as UTF-8.`);
}

function findMisreadings(files: LoadedEnvFiles, before: Variables, after: Variables): string[] {
  const lines = files.toReversed().flatMap(({ contents }) => [...contents.matchAll(ASSIGNMENT)]);
  // The loader also expands a value from the environment, if a file has the same name.
  const written = new Map(lines.map(([, name = "", value = ""]) => [name, before[name] ?? value]));

  const warnings: string[] = [];
  for (const [name, value] of written) {
    const isCut = [...value.matchAll(REFERENCE)].some(
      ([text, variable = ""]) => after[variable] === undefined && !after[name]?.includes(text),
    );
    if (isCut) {
      warnings.push(
        `${name} has a $ that was read as an unset variable, and dropped with the word after it. In a .env file, write \\$, even between quotes.`,
      );
    }
    if (value.includes("\ufffd")) {
      warnings.push(`${name} has a character that is not UTF-8: save its .env file as UTF-8.`);
    }
  }
  if (existsSync(projectPath(".env.txt"))) warnings.push(".env.txt is not read: name it .env.");
  return warnings;
}
