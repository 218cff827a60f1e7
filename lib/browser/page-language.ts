import type { Messages } from "next-intl";
import type { Language } from "@/lib/protocol/languages";
import { speak } from "@/lib/protocol/phrase";
import { getJson } from "./server";

/** Only while the page has the login page's messages. */
let lacking: { language: Language; path: string } | undefined;
let needsRefusals = false;

/** From now on, an error made in this page has its `message` in this language. */
export function setPageLanguage(language: Language, messages: Messages, restAt?: string): void {
  lacking = restAt ? { language, path: restAt } : undefined;
  // A form may be at work, and the login page's messages would leave it without its refusals.
  if (lacking && needsRefusals) learnRefusals().catch(() => speak(language, messages));
  else speak(language, messages);
}

/** The login page comes with its labels only. The rest is fetched beside the code that proves a key. */
export async function learnRefusals(): Promise<void> {
  needsRefusals = true;
  if (lacking) speak(lacking.language, await getJson<Messages>(lacking.path));
}
