// These read source as text. They catch a guard that was forgotten, and not one that is misused.

export const SIGNED_IN = "requireSession()";
const WITH_ROLE = "requireSession({ role })";

const GUARD = /\bawait\s+(?:Promise\.all\(\[[^\]]*?)?(require[A-Z]\w*)\(\s*([^)]*)/g;
const REFUSAL = /\b(redirect|notFound|forbidden|unauthorized)\(/;
const NO_SESSION =
  /\bif\s*\(\s*![(\s]*(await\s+(auth|currentSession)\(|session|user)|\?\?\s*redirect\(/;
const METHOD = "(?:GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)";

/** What runs when the file is rendered: no comments, and no inline server actions. */
export function renderedCode(source: string): string {
  let code = source.replace(/(^|[\s{;])(\/\/.*|\/\*[^]*?\*\/)/g, "$1");
  for (let action; (action = /\{\s*["']use server["']/.exec(code));) {
    let depth = 0;
    const braces = [...code.slice(action.index).matchAll(/[{}]/g)];
    const last = braces.find(([brace]) => (depth += brace === "{" ? 1 : -1) === 0);
    code = code.slice(0, action.index) + code.slice(action.index + (last?.index ?? 1));
  }
  return code;
}

/** Each guard that the code calls. A check of its own counts as the guard that it imitates. */
export function readGuards(code: string): string[] {
  const guards = [...code.matchAll(GUARD)].flatMap(([, name, options]) =>
    name === "requireSession" && options ? readOptions(options) : `${name}()`,
  );
  if (!REFUSAL.test(code)) return guards;
  if (/\b(auth|currentSession)\(/.test(code) && NO_SESSION.test(code)) guards.push(SIGNED_IN);
  return /\bif\s*\(\s*!.*\broles\.(includes|some)\(/.test(code) ? [...guards, WITH_ROLE] : guards;
}

/** Options that cannot be read count as a role. */
function readOptions(options: string): string[] {
  const names = options.match(/\b(role|identity|passkey)\b/g) ?? ["role"];
  return names.map((name) => `requireSession({ ${name} })`);
}

/** How many of the file's functions could read data. */
export function countReaders(kind: string, code: string): number {
  // A layout that awaits nothing has no data to leak, and an image file has no code.
  const readsData = (kind === "layout" ? /\bawait\b/ : /\S/).test(code);
  return Number(readsData) + Number(/\bgenerateMetadata\b/.test(code));
}

export function guardsEachMethod(code: string): boolean {
  return code
    .split(/\bexport\b/)
    .slice(1)
    .every(isSafeExport);
}

/** `rest` is what follows one `export` in a route handler's file. */
function isSafeExport(rest: string): boolean {
  const declared = rest.replace(/[=(][^]*/, "");
  if (!new RegExp(`\\b${METHOD}\\b|^\\s*\\*`).test(declared)) return true;
  if (/^\s*([{*]|\w+\s*\{)/.test(declared)) return false;
  const isWrapped = new RegExp(`^[^=(]*=\\s*(protectedRoute|${METHOD})\\b`).test(rest);
  return isWrapped || readGuards(rest).length > 0;
}
