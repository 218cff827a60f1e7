// Reads the guards with which a function begins. Any other form counts for nothing.
import type { CallExpression, Node } from "typescript";
import { bodyOf, partsOf, says, type Modules } from "./modules";
import { ts } from "./typescript";

/** Each thing that a guard asks for is named by a call, such as `requireSession({ role: "a" })`. */
export const SIGNED_IN = "requireSession()";
/** Stands for options that only the running app knows. */
export const UNREADABLE = "requireSession(…)";

const KIT_GUARDS = "lib/server/guards.ts";

export class GuardReader {
  constructor(
    readonly modules: Modules,
    /** The names of the app's own guards. */
    private readonly ownGuards: string[],
  ) {}

  /** What a page, a layout or a handler's method asks for before it does anything else. */
  askedFirst(entry: Node): string[] {
    const node = this.modules.define(entry);
    if (this.isCallOf(node, KIT_GUARDS, "protectedRoute")) {
      const [handler, options] = node.arguments;
      return [...this.readOptions(options), ...(handler ? this.askedFirst(handler) : [])];
    }
    const body = bodyOf(node);
    if (!body || !ts.isFunctionLike(node) || node.parameters.flatMap(partsOf).some(runsCode))
      return [];

    const asked: string[] = [];
    const statements = ts.isBlock(body) ? [...body.statements] : [body];
    for (const statement of statements.slice(says(body, "use server") ? 1 : 0)) {
      const [first, ...later] = partsOf(statement).filter(runsCode);
      const asks = first && isAlwaysAwaited(first, statement) ? this.askedBy(first) : [];
      asked.push(...asks);
      if (asks.length === 0 || later.length > 0 || ts.isReturnStatement(statement)) break;
    }
    return asked;
  }

  /** What a call asks for, if it is a guard's. */
  askedBy(call: Node): string[] {
    if (this.isCallOf(call, KIT_GUARDS, "requireSession"))
      return this.readOptions(call.arguments[0]);
    if (!ts.isCallExpression(call)) return [];
    const name = this.namesOf(call.expression).find((it) => this.ownGuards.includes(it));
    if (!name) return [];
    const values = call.arguments.map((it) => this.readValue(it) ?? "…");
    const literals = values.slice(0, values.findLastIndex((it) => it !== "…") + 1);
    return [SIGNED_IN, `${name}(…)`, `${name}(${literals.join(", ") || "…"})`];
  }

  /** Whether it calls that function of that file, under whatever name it was imported. */
  isCallOf(node: Node, file: string, name: string): node is CallExpression {
    if (!ts.isCallExpression(node)) return false;
    const callee = this.modules.define(node.expression);
    return nameOf(callee) === name && this.modules.fileNameOf(callee) === file;
  }

  /** Each name that a function has on the way from its declaration to here. */
  namesOf(callee: Node): string[] {
    return this.modules.trail(callee).flatMap((node) => nameOf(node) ?? []);
  }

  readOptions(given?: Node): string[] {
    const options = given ? this.readProperties(given) : [];
    if (!options) return [SIGNED_IN, UNREADABLE];
    const asks = options.flatMap(([key, value]) => {
      if (value === undefined) return UNREADABLE;
      if (value === "false") return [];
      // One authority's identity is an identity too.
      const values = key === "identity" ? [value, "true"] : [value];
      return values.map((it) => `requireSession({ ${key}: ${it} })`);
    });
    return [SIGNED_IN, ...asks];
  }

  /** A literal as source text. Nothing for a value that only the running app knows. */
  private readValue(given: Node): string | undefined {
    const node = this.modules.define(given);
    if (ts.isStringLiteralLike(node)) return JSON.stringify(node.text);
    if (/^(true|false|\d+)$/.test(node.getText())) return node.getText();
    const known = this.readProperties(node)?.filter(([, value]) => value !== undefined);
    return known?.length ? `{ ${known.map((it) => it.join(": ")).join(", ")} }` : undefined;
  }

  private readProperties(given: Node): [key: string, value: string | undefined][] | undefined {
    const node = this.modules.define(given);
    if (!ts.isObjectLiteralExpression(node)) return undefined;
    const properties = new Map<string, string | undefined>();
    for (const property of node.properties) {
      // A spread or a computed name could replace any other property.
      if (!property.name || !("text" in property.name)) return undefined;
      const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
      properties.set(property.name.text, this.readValue(value));
    }
    return [...properties];
  }
}

function nameOf(node: Node): string | undefined {
  if (ts.isIdentifier(node)) return node.text;
  const { name, propertyName = name } = node as { name?: Node; propertyName?: Node };
  return propertyName && ts.isIdentifier(propertyName) ? propertyName.text : undefined;
}

export function runsCode(node: Node): boolean {
  return (
    ts.isCallExpression(node) || ts.isNewExpression(node) || ts.isTaggedTemplateExpression(node)
  );
}

/** As in `const { user } = await guard()` or `listNotes(await guard())`: no test, loop or `try`. */
function isAlwaysAwaited(call: Node, statement: Node): boolean {
  const { SyntaxKind: Kind } = ts;
  const plain = [
    ...[Kind.AwaitExpression, Kind.ParenthesizedExpression, Kind.PropertyAccessExpression],
    ...[Kind.CallExpression, Kind.JsxExpression, Kind.JsxElement, Kind.JsxFragment],
    ...[Kind.VariableDeclaration, Kind.VariableDeclarationList, Kind.VariableStatement],
    ...[Kind.ExpressionStatement, Kind.ReturnStatement],
  ];
  const stop = ts.findAncestor(call, (it) => !plain.includes(it.kind) || ts.isOptionalChain(it));
  return ts.isAwaitExpression(call.parent) && stop === statement.parent;
}
