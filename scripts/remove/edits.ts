// The few changes that a removal makes to files that stay. It refuses where they are not enough.

type IsGone = (given: string) => boolean;

const IMPORT = /\b((?:from|import|require)\s*\(?\s*["'])([^"'\n]+)(?=["'])/g;

export function importsOf(code: string): string[] {
  return Array.from(code.matchAll(IMPORT), ([, , given = ""]) => given);
}

export function replaceImports(code: string, replace: (given: string) => string): string {
  return code.replace(IMPORT, (_whole, start: string, given: string) => start + replace(given));
}

export function onlyReExports(code: string): boolean {
  return code.replace(/^export \{[^}]*\} from "@\/features\/.*|^\/\/.*/gm, "").trim() === "";
}

/** A plug file's lines that load one of these features, or stand under its name. */
export function withoutPlugs(code: string, names: string[]): string {
  const name = `(${names.join("|")})`;
  return code.replace(new RegExp(`^ +(.*import\\("\\./${name}/|"?${name}"?: ).*,\\n`, "gm"), "");
}

/** Takes an import out if each use of it is a spread, or a line of its own: `name,` or `<Name />`. */
export function withoutImports(code: string, isGone: IsGone): string {
  const imports = code.matchAll(/^import \{([\w\s,]+)\} from "(.*)";\n/gm);
  for (const [statement, list = "", given = ""] of imports) {
    const name = `(${list.match(/\w+/g)?.join("|")})`;
    const uses = new RegExp(`^ *((\\.\\.\\.)?${name},|<${name} />)\\n|, \\.\\.\\.${name}\\b`, "gm");
    const rest = code.replace(statement, "").replace(uses, "");
    if (isGone(given) && !new RegExp(`\\b${name}\\b`).test(rest)) code = rest;
  }
  return code;
}

/**
 * A section whose heading is a dead link goes, and so does a row or an item that starts with one.
 * Any other such link becomes its text.
 */
export function withoutLinks(markdown: string, isGone: IsGone): string {
  const link = String.raw`\[([^\]\n]*)\]\((?:<([^>#]*)[^>]*>|([^)#]*?)/?(?:#[^)]*)?)\)`;
  const isDead = (line: string, start: string): boolean => {
    const [, , a, b] = new RegExp(`^${start}${link}`).exec(line) ?? [];
    return (a ?? b) !== undefined && isGone(a ?? b ?? "");
  };
  let [deadLevel, isInCode] = [Infinity, false];
  const lines = markdown.split("\n").filter((line) => {
    if (line.startsWith("```")) isInCode = !isInCode;
    const level = isInCode ? undefined : /^(#+) /.exec(line)?.[1]?.length;
    if (level && level <= deadLevel) deadLevel = isDead(line, "#+ ") ? level : Infinity;
    return deadLevel === Infinity && !isDead(line, String.raw`(?:[|-] \**|!)`);
  });
  return lines
    .join("\n")
    .replace(/^\|.*\n\|[ :|-]+\n(?!\|)/gm, "")
    .replace(new RegExp(link, "g"), (whole, text, a, b) => (isGone(a ?? b) ? text : whole));
}

export function withoutSteps(script: string, isGone: IsGone): string {
  return script.replace(/^ *step .*\n/gm, (line) => (line.split(/\s+/).some(isGone) ? "" : line));
}

export function withoutLines(text: string, pattern: string): string {
  return text.replace(new RegExp(`\n*^.*(${pattern}).*$`, "gm"), "");
}

/** Each key is given with those above it, such as `["scripts", "bench"]`. An emptied group goes too. */
export function withoutKeys(json: string, keys: string[][]): string {
  type Group = Record<string, unknown>;
  function drop(group: Group, [key = "", ...rest]: string[]): void {
    const inner = group[key] as Group | undefined;
    if (inner === undefined) return;
    if (rest.length > 0) drop(inner, rest);
    if (rest.length === 0 || Object.keys(inner).length === 0) delete group[key];
  }
  const whole: Group = JSON.parse(json);
  for (const key of keys) drop(whole, key);
  const isSame = JSON.stringify(whole) === JSON.stringify(JSON.parse(json));
  return isSame ? json : JSON.stringify(whole, null, 2);
}

/** The entries of `include` and `exclude` whose folder is gone. */
export function withoutEntries(tsconfig: string, isGone: IsGone): string {
  return tsconfig.replace(/(?<="(?:in|ex)clude": \[)[^\]]*/g, (list) =>
    list.replace(/\s*"([^"*]+?)\/?(\*[^"]*)?",?/g, (entry, start) => (isGone(start) ? "" : entry)),
  );
}

/** `paths` is not merged across `extends`, so the map held the one entry that stays. */
export function withoutMap(tsconfig: string): string {
  return tsconfig
    .replace(/ *"extends": .*\n/, "")
    .replace('"compilerOptions": {', '$&\n"paths": { "@/*": ["./*"] },');
}
