// Joins the core's words to the catalogues in `messages/`.
import type * as intl from "use-intl/core";
import { createTranslator, type Messages } from "use-intl/core";
import english from "@/lib/protocol/english";
import { loadMessages, type Language } from "./languages";
import { readEnglishFrom, say, type Phrase, type Value, type Words } from "./words";

export { term, type Phrase, type Words } from "./words";

declare module "./errors" {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface AppErrorCodes extends Record<keyof Messages["refusals"], unknown> {}
}

export type MessageKey = intl.MessageKeys<Messages, intl.NestedKeyOf<Messages>>;

/** What `useTranslations()` gives. */
export type Translator = ReturnType<typeof createTranslator<Messages>>;

type Values<Key extends MessageKey> = intl.ICUArgs<
  intl.NestedValueOf<Messages, Key>,
  { ICUArgument: Value; ICUNumberArgument: number; ICUDateArgument: Date }
>;

export function phrase<Key extends MessageKey>(
  key: Key,
  ...[values]: keyof Values<Key> extends never ? [] : [Values<Key>]
): Phrase {
  return { key, values: values as Phrase["values"] };
}

export type Term = keyof Messages["terms"];

function translatorOf(locale: Language, messages: Messages): Translator {
  return createTranslator({ locale, messages, timeZone: "UTC" });
}

export async function loadTranslator(language: Language): Promise<Translator> {
  return translatorOf(language, await loadMessages(language));
}

let own = translatorOf("en", english);
readEnglishFrom(own);

/** Only a page calls this. A server has many readers, so its own language stays English. */
export function speak(language: Language, messages: Messages): void {
  own = translatorOf(language, messages);
}

export function translate(words: Words, t = own): string {
  return say(words, t);
}
