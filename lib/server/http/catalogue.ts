import { createHash } from "node:crypto";
import { loadMessages, type Language } from "@/lib/protocol/languages";

const versions: Partial<Record<Language, string>> = {};

/** Where a page fetches its messages. The address changes when they do, so a browser keeps them. */
export async function cataloguePath(language: Language): Promise<string> {
  const messages = await loadMessages(language);
  versions[language] ??= createHash("sha256").update(JSON.stringify(messages)).digest("hex");
  return `/ecp/language/?language=${language}&version=${versions[language].slice(0, 16)}`;
}
