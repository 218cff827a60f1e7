import { expect, test } from "vitest";
import { chooseLanguage } from "@/lib/protocol/languages";
import { loadTranslator, translate } from "@/lib/protocol/phrase";
import { readDetail } from "../account/activity-list";

const ukrainian = await loadTranslator("uk");

test.each([
  ["signed_in", "First key", false, "Перший ключ"],
  ["sessions_ended", "all, by the operator", true, "усі, оператором"],
  ["sessions_ended", "all, by olena", true, "усі, адміністратор olena"],
  ["account_disabled", "by olena", true, "адміністратор olena"],
  [
    "sign_in_failed",
    "wrong password, with the key “{a} <b>”",
    false,
    "неправильний пароль, з ключем «{a} <b>»",
  ],
  ["key_added", "wrong password", false, "wrong password"],
  ["key_added", "by olena", false, "by olena"],
  ["key_added", "constructor", false, "constructor"],
  ["key_added", "First key.length", false, "First key.length"],
])("%s: “%s” is translated, but for what a user typed", (type, detail, isOperators, expected) => {
  const words = readDetail(type, detail, isOperators);
  expect([translate(words), translate(words, ukrainian)]).toEqual([detail, expected]);
});

test.each([
  ["", "", "en"],
  ["*", "", "en"],
  ["uk", "", "uk"],
  ["UK-ua,en;q=0.9", "", "uk"],
  ["tlh, en;q=0.4, uk; q=0.5", "", "uk"],
  ["en-GB,uk;q=0.9", "", "en"],
  ["uk;q=0", "", "en"],
  ["uk;q=x,;;,constructor", "", "en"],
  ["uk", "a=b; NEXT_LOCALE=en", "en"],
  ["en", "NEXT_LOCALE=uk", "uk"],
  ["uk", "NEXT_LOCALE=../../package", "uk"],
  ["en", "OLD_NEXT_LOCALE=uk", "en"],
])("the language for %j with the cookie %j is %s", (accepted, cookie, language) => {
  expect(chooseLanguage(new Headers({ "accept-language": accepted, cookie }))).toBe(language);
});
