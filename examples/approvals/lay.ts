// Usage: npx tsx examples/approvals/lay.ts FOLDER
import { checkRecipes, edit, lay, read } from "../lay-on-copy";

lay("examples/approvals", "claims Claim[]", "ECP_REGISTRATION=invite\n");
edit("components/shell/navigation.tsx", (code) =>
  code.replace('  "/account/keys"', '  "/claims": "Claims",\n$&'),
);
checkRecipes(read("docs/making-it-yours.md"));
checkRecipes(read("features/signed-actions/README.md").split("## Sign a file")[0]!);
