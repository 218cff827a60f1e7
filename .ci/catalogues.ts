// An app's catalogues may have gaps, which fall back. The starter's own have none.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";

const keysOf = (group: object): string[] =>
  Object.entries(group).flatMap(([name, value]) =>
    typeof value === "string" ? name : keysOf(value).map((key) => `${name}.${key}`),
  );
const read = (file: string) => keysOf(JSON.parse(readFileSync(`messages/${file}`, "utf8"))).sort();

for (const file of readdirSync("messages").filter((name) => name.endsWith(".json"))) {
  assert.deepEqual(read(file), read("en.json"), `messages/${file} has other keys than en.json.`);
}
