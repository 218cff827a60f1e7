// Usage: npx tsx examples/approvals/lay.ts FOLDER
import { checkRecipes, edit, lay, read } from "../lay-on-copy";

lay("examples/approvals", "claims Claim[]", "ECP_REGISTRATION=invite\n");
edit("components/shell/navigation.tsx", (code) =>
  code.replace('  "/account/keys"', '  "/claims": "Claims",\n$&'),
);
edit("app/layout.tsx", (code) =>
  code
    .replace(
      "import { withBasePath }",
      'import { SiteFooter } from "@/components/site-footer";\n$&',
    )
    .replace("</PolicyBoundary>", "$&\n          <SiteFooter />"),
);
checkRecipes(read("docs/making-it-yours.md"));
checkRecipes(read("features/signed-actions/README.md").split("## Sign a file")[0]!);
