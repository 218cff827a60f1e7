import { readdirSync, readFileSync } from "node:fs";
import { projectPath } from "@/scripts/launcher/project";

/** The name, version and licence of each package that one of these files belongs to. */
export function listLicences(files: string[]): string {
  const folders = files.flatMap(
    (file) => /(?:^\(disabled\):)?(.*node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(file)?.[1] ?? [],
  );
  return [...new Set(folders)]
    .sort()
    .map(describe)
    .join(`\n${"-".repeat(80)}\n\n`);
}

function describe(folder: string): string {
  const read = (file: string): string => readFileSync(projectPath(folder, file), "utf8").trim();
  const { name, version, license }: Record<string, string> = JSON.parse(read("package.json"));
  const texts = readdirSync(projectPath(folder))
    .filter((file) => /^(licen[cs]e|notice|copyrightnotice)/i.test(file))
    .map(read);
  return `${[`${name} ${version} (${license})`, ...texts].join("\n\n")}\n`;
}
