// The few changes that a removal makes to files that stay. It refuses where they are not enough.

type IsGone = (given: string) => boolean;

const IMPORT = /\b((?:from|import|require)\s*\(?\s*["'])([^"'\n]+)(?=["'])/g;

export function importsOf(code: string): string[] {
  return Array.from(code.matchAll(IMPORT), ([, , given = ""]) => given);
}

export function replaceImports(code: string, replace: (given: string) => string): string {
  return code.replace(IMPORT, (_whole, start: string, given: string) => start + replace(given));
}

export function onlyHandsOver(code: string): boolean {
  return code.replace(/^export \{[^}]*\} from "@\/features\/.*|^\/\/.*/gm, "").trim() === "";
}

/** A plug file's lines that load one of these features, or stand under its name. */
export function withoutPlugs(code: string, names: string[]): string {
  const name = `(${names.join("|")})`;
  return code.replace(new RegExp(`^ +(.*import\\("\\./${name}/|"?${name}"?: ).*,\\n`, "gm"), "");
}

/** Takes an import out if each use of it is a line of its own: `name,` or `<Name />`. */
export function withoutImports(code: string, isGone: IsGone): string {
  for (const [statement, name, given = ""] of code.matchAll(
    /^import \{ (\w+) \} from "(.*)";\n/gm,
  )) {
    const uses = new RegExp(`^ *((\\.\\.\\.)?${name},|<${name} />)\\n`, "gm");
    const rest = code.replace(statement, "").replace(uses, "");
    if (isGone(given) && !new RegExp(`\\b${name}\\b`).test(rest)) code = rest;
  }
  return code;
}

/** A row or an item that starts with a dead link goes. Any other such link becomes its text. */
export function withoutLinks(markdown: string, isGone: IsGone): string {
  const link = String.raw`\[([^\]\n]*)\]\((?:<([^>#]*)[^>]*>|([^)#]*?)/?(?:#[^)]*)?)\)`;
  return markdown
    .replace(new RegExp(`^[|-] \\**${link}.*\\n`, "gm"), (row, _text, a, b) =>
      isGone(a ?? b) ? "" : row,
    )
    .replace(new RegExp(link, "g"), (whole, text, a, b) => (isGone(a ?? b) ? text : whole));
}

export function withoutSteps(script: string, isGone: IsGone): string {
  return script.replace(/^ *step .*\n/gm, (line) => (line.split(/\s+/).some(isGone) ? "" : line));
}

export function withoutKeys(json: string, keys: string[]): string {
  if (keys.length === 0) return json;
  const keep = (key: string, value: unknown): unknown => (keys.includes(key) ? undefined : value);
  return JSON.stringify(JSON.parse(json), keep, 2);
}

/** `paths` is not merged across `extends`, so the map held the one entry that stays. */
export function withoutMap(tsconfig: string): string {
  return tsconfig
    .replace(/ *"extends": "\.\/released\/.*\n/, "")
    .replace('"compilerOptions": {', '$&\n"paths": { "@/*": ["./*"] },');
}
