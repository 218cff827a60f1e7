// An app's catalogues may have gaps, which fall back. The starter's own have none.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { REFUSALS, SENTENCES } from "@/lib/protocol/sentences";

const keysOf = (group: object): string[] =>
  Object.entries(group).flatMap(([name, value]) =>
    typeof value === "string" ? name : keysOf(value).map((key) => `${name}.${key}`),
  );
const read = (file: string) => keysOf(JSON.parse(readFileSync(`messages/${file}`, "utf8"))).sort();

for (const file of readdirSync("messages").filter((name) => name.endsWith(".json"))) {
  assert.deepEqual(read(file), read("en.json"), `messages/${file} has other keys than en.json.`);
}

// The core's own English is the catalogue's, word for word.
const english = JSON.parse(readFileSync("messages/en.json", "utf8"));
assert.deepEqual(REFUSALS, english.refusals);
for (const [key, text] of Object.entries(SENTENCES)) {
  const said = key.split(".").reduce((group, name) => group[name], english);
  assert.equal(text, said, `${key} differs between sentences.ts and en.json.`);
}
