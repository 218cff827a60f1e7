import { existsSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { SetupError } from "../launcher/project";

/** npm's rule for the name of a new package. */
const NAME = /^(@[a-z0-9][a-z0-9._-]*\/)?[a-z0-9][a-z0-9._-]*$/;
const RESERVED = ["node_modules", "favicon.ico"];
const MAX_NAME_LENGTH = 214;

export function checkAppName(name: string): void {
  if (NAME.test(name) && name.length <= MAX_NAME_LENGTH && !RESERVED.includes(name)) return;
  throw new SetupError(
    `${JSON.stringify(name)} cannot name a package. Use lower-case letters, digits and dashes, as in my-app. The name on the pages can be any: you change it in brand.ts.`,
  );
}

/** Names the project in `root`, unless it is an app already. */
export function nameApp(root: string, name: string): void {
  const edit = (file: string, change: (text: string) => string): void => {
    const place = path.join(root, file);
    if (existsSync(place)) writeFileSync(place, change(readFileSync(place, "utf8")));
  };
  if (JSON.parse(readFileSync(path.join(root, "package.json"), "utf8")).ecp) return;

  const title = name.replace(/^@.*\//, "");
  const named = { name, version: "0.1.0" };
  edit("package.json", (json) =>
    toJson({
      ...JSON.parse(json),
      ...named,
      description: undefined,
      license: undefined,
      ecp: { app: name },
    }),
  );
  edit("package-lock.json", (json) => {
    const lock = JSON.parse(json);
    Object.assign(lock.packages[""], named, { license: undefined });
    return toJson({ ...lock, ...named });
  });
  edit("brand.ts", (code) => code.replace(/\bname: "next-ecp-auth"/, `name: "${title}"`));
  edit("README.md", () => writeReadme(title));
}

const toJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;

function writeReadme(title: string): string {
  return `# ${title.replace(/\b_|_\b/g, "\\_")}

A Next.js app whose sign-in takes a password and a signature by the user's key. It began from the starter next-ecp-auth, whose licence is in \`LICENSE\`.

\`\`\`sh
npm run dev   # starts PostgreSQL, and serves http://localhost:3000
npm test      # builds the app, and tests it in a browser
\`\`\`

Choose "Create an account" on the start page. Then [the tutorial](docs/tutorial.md) leads to your first model, page and test.

- [Building an app](docs/building.md): which files are yours, guards, roles and features
- [Deployment](docs/deployment.md): Vercel, or your own server
- [Security](docs/security.md): what the sign-in stops, and what it does not
- [Architecture](docs/architecture.md): the folders, and the sign-in's steps
- [Upgrading](docs/upgrading.md): how to take the starter's fixes
- Reference: [the API](docs/api.md), and [settings and commands](docs/settings.md)
`;
}
