import { readdirSync } from "node:fs";
import { createTranslator } from "use-intl/core";
import { describe, expect, test } from "vitest";
import english from "./english";
import { LANGUAGES, loadMessages, type Language } from "./languages";

const flatten = (messages: object, prefix = ""): [string, string][] =>
  Object.entries(messages).flatMap(([name, value]) =>
    typeof value === "string" ? [[prefix + name, value]] : flatten(value, `${prefix}${name}.`),
  );

/** Its arguments and tags. The braces of a plural's branch hold text, or another argument. */
const namesIn = (message: string): string[] => {
  const names = message.matchAll(/(?<!(?:=\d+|zero|one|two|few|many|other) )\{(\w+)[,}]|<(\w+)>/g);
  return [...new Set(Array.from(names, (match) => (match[1] ?? match[2])!))].sort();
};

// The code offers these more than one argument to choose from.
const FREE = ["time", "landing.tagline"];

test("each catalogue is listed as a language", () => {
  const files = readdirSync("messages").filter((name) => name.endsWith(".json"));
  expect(files.sort()).toEqual(
    Object.keys(LANGUAGES)
      .map((tag) => `${tag}.json`)
      .sort(),
  );
});

describe.each(Object.keys(LANGUAGES) as Language[])("messages/%s.json", async (locale) => {
  const messages = await loadMessages(locale);

  test("gives each English message, with its arguments, and no other", () => {
    const outline = (catalogue: object) =>
      Object.fromEntries(
        flatten(catalogue).map(([key, text]) => [
          key,
          FREE.includes(key) || (text && namesIn(text)),
        ]),
      );
    expect(outline(messages)).toEqual(outline(english));
  });

  test("can be formatted", () => {
    const onError = (error: Error) => expect.fail(error.message);
    const t = createTranslator({ locale, messages, timeZone: "UTC", onError });
    for (const [key, text] of flatten(messages)) {
      const values = namesIn(text).map((name) => [name, text.includes(`<${name}>`) ? String : 2]);
      expect(t.markup(key as never, Object.fromEntries(values) as never), key).not.toMatch(/[{}]/);
    }
  });
});
