// Usage: npx tsx examples/approvals/lay.ts FOLDER
import { addLink, checkRecipes, edit, lay } from "../lay-on-copy";

lay("examples/approvals", "claims Claim[]", "ECP_REGISTRATION=invite\n");
addLink('{ path: "/claims", label: "Claims" },');
edit("app/layout.tsx", (code) =>
  code
    .replace(
      "import { withBasePath }",
      'import { SiteFooter } from "@/components/site-footer";\n$&',
    )
    .replace("</PolicyBoundary>", "$&\n          <SiteFooter />"),
);
checkRecipes("approvals");
