// https://www.postgresql.org/docs/current/sql-syntax-lexical.html
const TOKEN = new RegExp(
  [
    /--[^\r\n]*|\/\*/,
    /E'(?:[^'\\]|\\[^]|'')*'|'[^']*'|"[^"]*"/,
    /(\$(?:[\w\x80-\uffff]*)\$)[^]*?\1/,
    /[\w\x80-\uffff][\w$\x80-\uffff]*|\S/,
  ]
    .map((pattern) => pattern.source)
    .join("|"),
  "gi",
);

export interface Statement {
  sql: string;
  /** Its first word, in capitals. */
  command: string;
}

/** Cuts at each semicolon outside quotes, comments, brackets and BEGIN ATOMIC bodies. */
export function splitStatements(script: string): Statement[] {
  const statements: Statement[] = [];
  const tokens = new RegExp(TOKEN);
  let [start, depth, command, previous] = [0, 0, "", ""];
  for (let match; (match = tokens.exec(script));) {
    const token = match[0].toUpperCase();
    if (token === "/*") tokens.lastIndex = endOfComment(script, match.index);
    if (token === "/*" || token.startsWith("--")) continue;

    if (token === ";" && depth === 0) {
      if (command) statements.push({ sql: script.slice(start, match.index), command });
      [start, command] = [tokens.lastIndex, ""];
    } else command ||= token;

    if (token === "(" || token === "CASE" || `${previous} ${token}` === "BEGIN ATOMIC") depth++;
    if ((token === ")" || token === "END") && depth > 0) depth--;
    previous = token;
  }
  return command ? [...statements, { sql: script.slice(start), command }] : statements;
}

/** Block comments nest. */
function endOfComment(script: string, start: number): number {
  let depth = 0;
  for (const mark of script.slice(start).matchAll(/\/\*|\*\//g)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return start + mark.index + 2;
  }
  return script.length;
}
