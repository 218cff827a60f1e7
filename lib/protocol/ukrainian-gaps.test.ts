import { expect, test, vi } from "vitest";
import english from "./english";
import { loadMessages, type Language } from "./languages";

vi.mock("../../messages/uk.json", () => ({ default: { ui: { cancel: "Скасувати" } } }));

test("a message that a catalogue lacks is the first language's", async () => {
  const messages = await loadMessages("uk" as Language);
  expect(messages).toEqual({ ...english, ui: { ...english.ui, cancel: "Скасувати" } });
});
