// Usage: npx tsx examples/portal/lay.ts FOLDER
import { addLink, checkRecipes, edit, lay } from "../lay-on-copy";

lay("examples/portal", "member Member?");
addLink('{ path: "/documents", label: "Documents" },');
// Only in English, so other languages fall back to it.
edit("messages/en.json", (json) =>
  json.replace("{", '{\n  "portal": { "hero": "The documents of {name}" },'),
);
checkRecipes("portal");
