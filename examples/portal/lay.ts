// Usage: npx tsx examples/portal/lay.ts FOLDER
import { checkRecipes, edit, lay, read } from "../lay-on-copy";

lay("examples/portal", "member Member?");
edit("components/shell/navigation.tsx", (code) =>
  code.replace('  "/account/keys"', '  "/documents": "Documents",\n$&'),
);
// Only in English, so other languages fall back to it.
edit("messages/en.json", (json) =>
  json.replace("{", '{\n  "portal": { "hero": "The documents of {name}" },'),
);
checkRecipes(read("docs/extending.md"));
checkRecipes(read("features/signed-actions/README.md").split("## Sign a file")[1]!);
