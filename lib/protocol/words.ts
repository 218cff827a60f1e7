// A rule does not know its reader's language. It names a message, which is translated where it is
// shown. This file needs no translation library, so neither do the errors and `lib/keys`.
import { REFUSALS, SENTENCES } from "./sentences";

/** Plain data, so that a worker can send it. */
export interface Phrase {
  key: string;
  values?: Record<string, Value>;
  /** For where the catalogue lacks the key. */
  otherwise?: Words;
}

/** A string stays as it is. A list is joined with spaces. */
export type Words = string | Phrase | Words[];

export type Value = Words | number | Date;

/** The messages of one language, as `useTranslations()` gives them. */
export interface Catalogue {
  (key: never, values: never): string;
  has(key: never): boolean;
}

/** One of the core's sentences. The `phrase` of `phrase.ts` takes any key of `messages/`. */
export function phrase(key: keyof typeof SENTENCES, values?: Phrase["values"]): Phrase {
  return { key, values };
}

/** For English that the code stores or compares, and for names, most of which need no translation. */
export function term(text: string, group: "terms" | "keyNames" = "terms"): Phrase | string {
  const isKey = !text.includes(".") && !(text in Object.prototype);
  return isKey ? { key: `${group}.${text}`, otherwise: text } : text;
}

const TEXTS = new Map<string, string>([
  ...Object.entries(REFUSALS).map(([code, text]) => [`refusals.${code}`, text] as const),
  ...Object.entries(SENTENCES),
]);

/** `{name}`, or `{name, plural, one {…} other {…}}`. */
const PLACE = /\{(\w+)(?:, plural,(?: one \{(.*?)\})? other \{(.*?)\})?\}/g;

function fillIn(key: string, values: Record<string, string | number>): string {
  return (TEXTS.get(key) ?? key).replace(PLACE, (_, name: string, one?: string, other?: string) => {
    const value = values[name] ?? "";
    const plural = (value === 1 && one) || other;
    return plural ? plural.replace("#", value.toLocaleString("en")) : String(value);
  });
}

let english: Catalogue = Object.assign(fillIn, { has: (key: string) => TEXTS.has(key) });

/** An app's English has messages of its own, and may reword the core's. */
export function readEnglishFrom(catalogue: Catalogue): void {
  english = catalogue;
}

/** In the catalogue's language, or else in English. */
export function say(words: Words, t = english): string {
  if (typeof words === "string") return words;
  if (Array.isArray(words)) return words.map((part) => say(part, t)).join(" ");
  if (!t.has(words.key as never)) return say(words.otherwise ?? words.key, t);

  const format = t as unknown as (key: string, values: object) => string;
  const values = Object.entries(words.values ?? {}).map(([name, value]) => {
    if (!(value instanceof Date)) return [name, typeof value === "object" ? say(value, t) : value];
    const [isoDate, clock] = value.toISOString().slice(0, 16).split("T");
    return [name, format("time", { date: value, isoDate, clock })];
  });
  return format(words.key, Object.fromEntries(values) as object);
}
