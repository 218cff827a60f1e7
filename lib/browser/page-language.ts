import type { Messages } from "next-intl";
import { unreachable } from "@/lib/protocol/errors";
import { loadMessages, type Language } from "@/lib/protocol/languages";
import { speak } from "@/lib/protocol/phrase";

let current: Language | undefined;
let needsRefusals = false;

/** From now on, an error made in this page has its `message` in this language. */
export function setPageLanguage(language: Language, messages: Messages): void {
  current = language;
  // A form may be at work, and the login page's messages would leave it without its refusals.
  if (needsRefusals) learnRefusals().catch(() => speak(language, messages));
  else speak(language, messages);
}

/** The login page comes with its labels only. The rest is fetched beside the code that proves a key. */
export async function learnRefusals(): Promise<void> {
  const language = current;
  if (!language) return;
  needsRefusals = true;
  const messages = await loadMessages(language).catch(unreachable);
  speak(language, messages);
}
