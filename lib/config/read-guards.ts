// These read source as text. They catch a guard that was forgotten, and not one that is misused.

const GUARD = /\bawait\s+(?:Promise\.all\(\[\s*)?require[A-Z]\w*\(/g;
const METHOD = "(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)";

export function withoutComments(source: string): string {
  return source.replace(/(^|[\s{;])(\/\/.*|\/\*[^]*?\*\/)/g, "$1");
}

export function asksForRole(code: string): boolean {
  return /\brequireSession\(\s*\{[^}]*\brole\b/.test(code);
}

/** Whether each function that Next.js would call in a file of this kind has a guard. */
export function callsGuard(kind: string, code: string): boolean {
  if (kind === "route")
    return code
      .split(/\bexport\b/)
      .slice(1)
      .every(isSafeExport);
  // A layout that awaits nothing has no data to leak, and an image file has no code.
  const isNeeded = (kind === "layout" ? /\bawait\b/ : /\bexport\b/).test(code);
  return countGuards(code) >= Number(isNeeded) + Number(/\bgenerateMetadata\b/.test(code));
}

/** `rest` is what follows one `export` in a route handler's file. */
function isSafeExport(rest: string): boolean {
  const declared = rest.replace(/[=(][^]*/, "");
  if (!new RegExp(`\\b${METHOD}\\b|^\\s*\\*`).test(declared)) return true;
  if (/^\s*([{*]|\w+\s*\{)/.test(declared)) return false;
  return (
    new RegExp(`^[^=(]*=\\s*(protectedRoute|${METHOD})\\b`).test(rest) || countGuards(rest) > 0
  );
}

function countGuards(code: string): number {
  return code.match(GUARD)?.length ?? 0;
}
