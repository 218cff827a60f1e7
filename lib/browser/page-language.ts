import type { Messages } from "next-intl";
import { ECPAuthError } from "@/lib/protocol/errors";
import { loadMessages, type Language } from "@/lib/protocol/languages";
import { speak } from "@/lib/protocol/phrase";

let current: Language | undefined;

/** From now on, an error made in this page has its `message` in this language. */
export function setPageLanguage(language: Language, messages: Messages): void {
  speak((current = language), messages);
}

/** The login page comes with its labels only. The rest is fetched beside the code that proves a key. */
export async function learnRefusals(): Promise<void> {
  const language = current;
  if (!language) return;
  const messages = await loadMessages(language).catch((cause: unknown) => {
    throw new ECPAuthError("server_unreachable", undefined, { cause });
  });
  speak(language, messages);
}
