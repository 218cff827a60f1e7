import type { Messages } from "next-intl";
import english from "@/lib/protocol/english";

/** Each has its catalogue in `messages/`. The first is for anyone who asks for none of them. */
export const LANGUAGES = {
  en: "English",
  uk: "Українська",
};

export type Language = keyof typeof LANGUAGES;

export const LANGUAGE_COOKIE = "NEXT_LOCALE";

declare module "next-intl" {
  interface AppConfig {
    Locale: Language;
    Messages: typeof english;
  }
}

const TAGS = Object.keys(LANGUAGES) as [Language, ...Language[]];

/** The switch's cookie, or else the best of `Accept-Language` (RFC 9110, 12.5.4). */
export function chooseLanguage(headers: Headers): Language {
  const chosen = new RegExp(`(?:^|; *)${LANGUAGE_COOKIE}=([\\w-]+)`).exec(
    headers.get("cookie") ?? "",
  );
  const accepted = (headers.get("accept-language") ?? "")
    .split(",", 20)
    .map((entry) => entry.split(/; *q=/i))
    .map(([tag = "", weight = "1"]) => ({ tag: tag.trim(), weight: Number(weight) }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)
    .map(({ tag }) => tag);
  return [chosen?.[1] ?? "", ...accepted].map(findLanguage).find(Boolean) ?? TAGS[0];
}

/** `uk-UA` finds itself first, and then `uk`. */
function findLanguage(asked: string): Language | undefined {
  const whole = asked.toLowerCase();
  const primary = (tag: string): string | undefined => tag.split("-")[0];
  return (
    TAGS.find((tag) => tag.toLowerCase() === whole) ??
    TAGS.find((tag) => primary(tag) === primary(whole))
  );
}

const loaded: Partial<Record<Language, Group>> = {};

/** A message that the catalogue lacks is the first language's, or else the English one. */
export async function loadMessages(language: Language): Promise<Messages> {
  loaded[language] ??= (await Promise.all(layersOf(language).map(read))).reduce(overlay);
  return loaded[language] as Messages;
}

export function layersOf(language: Language): string[] {
  return [...new Set(["en", TAGS[0]].filter((tag) => tag !== language)), language];
}

/** The build makes each file a script, which a page can name beside its own. */
export function scriptOf(tag: string): string {
  const scripts = import.meta.glob("../../messages/*.json", { query: "?url", eager: true });
  return (scripts[`../../messages/${tag}.json`] as { default: string }).default;
}

async function read(tag: string): Promise<Group> {
  if (tag === "en") return english;
  const script = globalThis.document && import(/* turbopackIgnore: true */ scriptOf(tag));
  // A browser does not try a script again that has failed once. It does try the bundler's copy.
  const file = (await script?.catch(() => null)) ?? (await import(`../../messages/${tag}.json`));
  return file.default as Group;
}

type Group = Record<string, unknown>;

/** A message is a string, or a list once the build has parsed it. */
function overlay(under: Group, over: Group): Group {
  const all = { ...under, ...over };
  for (const [name, own] of Object.entries(over)) {
    if (typeof own === "object" && !Array.isArray(own))
      all[name] = overlay((under[name] ?? {}) as Group, own as Group);
  }
  return all;
}
