import { expect, test } from "vitest";
import { foldUsername, parseUsername } from "./username";

test.each(["a", "Test.User+2@example.com", "тест_юзер", "हिन्दी", "用户-1", "x".repeat(64)])(
  "%s is a username",
  (name) => expect(parseUsername(` ${name}\n`)).toBe(name),
);

test.each(["", " ", "a b", "a,CN=b", "<b>", "a\0", "a\u200b", "\u3164", "\u0301a", "x".repeat(65)])(
  "%j is not a username",
  (name) => {
    expect(() => parseUsername(name)).toThrow(
      expect.objectContaining({ code: "invalid_username" }),
    );
  },
);

test.each([
  ["Alice", "ａｌｉｃｅ"],
  ["STRAẞE", "strasse"],
  ["ΟΔΟΣ", "οδος"],
  ["e\u0301", "É"],
])("%s and %s are one name", (a, b) => expect(foldUsername(a)).toBe(foldUsername(b)));

test("the dotless ı is a letter of its own", () => {
  expect(foldUsername("ılık")).not.toBe(foldUsername("ilik"));
});

test("an apostrophe is allowed, also as a phone types it", () => {
  expect(parseUsername("niamh.o'dunne@example.com")).toBe("niamh.o'dunne@example.com");
  expect(parseUsername("o’dunne")).toBe("o'dunne");
  expect(foldUsername("O’Dunne")).toBe("o'dunne");
});

test("the letter ʼ, which stored names may hold, does not become an apostrophe", () => {
  expect([parseUsername("мʼята"), foldUsername("мʼята")]).toEqual(["мʼята", "мʼята"]);
});

test.each([
  ["Persian", "علی\u200cرضا"],
  ["Persian with a vowel mark", "بِ\u200cنام"],
  ["Sinhala", "ශ්\u200dරී"],
  ["Hindi", "क्\u200cष"],
  ["Malayalam, at the end", "അവന്\u200d"],
])("a joiner is kept in %s, and makes no second name", (_, name) => {
  expect(parseUsername(name)).toBe(name);
  expect(foldUsername(name)).toBe(name.replace(/[\u200c\u200d]/, ""));
});

test.each([
  ["a,b", "“,” (U+002C)"],
  ["a b", "a space (U+0020)"],
  ["a½", "“½” (U+00BD)"],
  ["a🔑", "“🔑” (U+1F511)"],
  ["a\u202eb", "an invisible character (U+202E)"],
  ["a\ufe0f", "an invisible character (U+FE0F)"],
  ["\u0301a", "a mark (U+0301)"],
  ["ad\u200dmin", "U+200D"],
  ["ad\u200cmin", "U+200C"],
  ["علی\u200dرضا", "U+200D"],
  ["رضا\u200cعلی", "U+200C"],
  ["علی\u200c", "U+200C"],
  ["علی\u200c\u200cرضا", "U+200C"],
  ["ශ්\u200d\u200dරී", "U+200D"],
  ["कु\u200dष", "U+200D"],
  ["ב\u05b0\u200dב", "U+200D"],
])("the refusal of %j names %s", (name, words) => {
  expect(() => parseUsername(name)).toThrow(words);
});
