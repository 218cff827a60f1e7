import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import english from "@/lib/protocol/english";
import { projectPath } from "@/scripts/launcher/project";

const SOURCE = projectPath("packages/ecp-factor/src");

/** Writes the types of the four entries, and of each file that those name. */
export function declare(outdir: string): void {
  const names = new Set(["server", "prisma", "react", "keys"]);
  for (const name of names) {
    const text = declarationOf(name).replace(/ from "(.*)"/g, (whole, given: string) => {
      if (given === "react") return whole;
      if (!given.startsWith(".")) throw new Error(`The types of ${name} need ${given}.`);
      names.add(path.posix.join(name, "..", given));
      return ` from "${given}.js"`;
    });
    const file = path.join(outdir, `${name}.d.ts`);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}

function declarationOf(name: string): string {
  if (name === "error-code") {
    const codes = Object.keys(english.refusals).map((code) => `\n  | "${code}"`);
    return `export type ErrorCode =${codes.join("")};\n`;
  }
  const base = path.join(SOURCE, name);
  const fileName = ts.sys.fileExists(`${base}.ts`) ? `${base}.ts` : `${base}.tsx`;
  const source = readFileSync(fileName, "utf8");
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(source, { fileName });
  const [fault] = diagnostics;
  if (fault) throw new Error(`${name}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`);
  return outputText;
}
