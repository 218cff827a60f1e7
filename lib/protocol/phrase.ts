// A rule does not know its reader's language. It names a message, which is translated where it is shown.
import type * as intl from "use-intl/core";
import { createTranslator, type Messages } from "use-intl/core";
import english from "@/lib/protocol/english";
import { loadMessages, type Language } from "./languages";

export type MessageKey = intl.MessageKeys<Messages, intl.NestedKeyOf<Messages>>;

/** What `useTranslations()` gives. */
export type Translator = ReturnType<typeof createTranslator<Messages>>;

/** Plain data, so that a worker can send it. */
export interface Phrase {
  key: string;
  values?: Record<string, Value>;
  /** For where the catalogue lacks the key. */
  otherwise?: Words;
}

/** A string stays as it is. A list is joined with spaces. */
export type Words = string | Phrase | Words[];

type Value = Words | number | Date;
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

/** For English that the code stores or compares, and for names, most of which need no translation. */
export function term(text: string, group: "terms" | "keyNames" = "terms"): Phrase | string {
  const isKey = !text.includes(".") && !(text in Object.prototype);
  return isKey ? { key: `${group}.${text}`, otherwise: text } : text;
}

export type Term = keyof Messages["terms"];

function translatorOf(locale: Language, messages: Messages): Translator {
  return createTranslator({ locale, messages, timeZone: "UTC" });
}

export async function loadTranslator(language: Language): Promise<Translator> {
  return translatorOf(language, await loadMessages(language));
}

let own = translatorOf("en", english);

/** Only a page calls this. A server has many readers, so its own language stays English. */
export function speak(language: Language, messages: Messages): void {
  own = translatorOf(language, messages);
}

export function translate(words: Words, t = own): string {
  if (typeof words === "string") return words;
  if (Array.isArray(words)) return words.map((part) => translate(part, t)).join(" ");
  if (!t.has(words.key as MessageKey)) return translate(words.otherwise ?? words.key, t);

  const format = t as (key: string, values: object) => string;
  const values = Object.entries(words.values ?? {}).map(([name, value]) => {
    if (!(value instanceof Date))
      return [name, typeof value === "object" ? translate(value, t) : value];
    const [isoDate, clock] = value.toISOString().slice(0, 16).split("T");
    return [name, format("time", { date: value, isoDate, clock })];
  });
  return format(words.key, Object.fromEntries(values) as object);
}
