import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

const KIT = {
  "../tsconfig.json":
    '{ "compilerOptions": { "moduleResolution": "bundler", "jsx": "preserve", "paths": { "@/*": ["./*"] } } }',
  "../components/language/titled.ts": "export function titled() {}",
  "../lib/server/guards.ts": `export async function requireSession() {}
    export function protectedRoute() {} export function protectedAction() {}
    export const currentSession = cache(async () => {});`,
};

/** What a file needs in order to call the kit's guards. */
export const IMPORTS = `import { currentSession, protectedAction, protectedRoute, requireSession } from "@/lib/server/guards";
  import { titled } from "@/components/language/titled";`;

/** Runs a check on a project that has these files, each named from `app/`. */
export function inApp<Value>(files: Record<string, string>, run: (root: string) => Value) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), "ecp-app-")));
  try {
    for (const [name, source] of Object.entries({ ...KIT, ...files })) {
      mkdirSync(path.dirname(path.join(root, "app", name)), { recursive: true });
      writeFileSync(path.join(root, "app", name), source);
    }
    return run(root);
  } finally {
    rmSync(root, { recursive: true });
  }
}
