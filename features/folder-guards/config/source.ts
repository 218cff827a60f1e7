import { statSync } from "node:fs";
import path from "node:path";
import type { Node, Program, SourceFile, Symbol, TypeChecker } from "typescript";
import { bodyOf, says } from "../../../lib/config/modules";
import { ts } from "../../../lib/config/typescript";

export { bodyOf, says };

const PACKAGES = /\/(node_modules|lib\/server\/generated)\//;

const changedAt = (file: string): number | undefined =>
  statSync(file, { throwIfNoEntry: false })?.mtimeMs;

/** Some files and all of the app that they import, parsed. Packages stay unread. */
export class Source {
  /** What the parameters stand for, in the calls that are being followed. */
  readonly passed = new Map<Node, Node | undefined>();
  private readonly stamps = new Map<string, number | undefined>();
  private readonly program: Program;
  private readonly checker: TypeChecker;

  constructor(
    readonly root: string,
    names: string[],
    read = ts.sys.readFile,
  ) {
    const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
    const own = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, root).options;
    const options = { ...own, allowJs: true, noLib: true, types: [] };
    const host = ts.createCompilerHost(options, true);
    host.readFile = read;
    host.fileExists = (file) =>
      !PACKAGES.test(file) && this.stamps.set(file, changedAt(file)) && ts.sys.fileExists(file);
    const files = names.map((name) => path.resolve(root, name));
    for (const file of files) this.stamps.set(file, changedAt(file));
    this.program = ts.createProgram(files, options, host);
    this.checker = this.program.getTypeChecker();
  }

  isCurrent(): boolean {
    return [...this.stamps].every(([file, time]) => changedAt(file) === time);
  }

  /** All of the app that has been read. */
  files(): readonly SourceFile[] {
    return this.program.getSourceFiles();
  }

  /** The names of the files that start with a directive, such as "use server". */
  filesThatSay(directive: string): string[] {
    const files = this.program.getSourceFiles().filter((file) => says(file, directive));
    return files.map(({ fileName }) =>
      path.relative(this.root, fileName).replaceAll(path.sep, "/"),
    );
  }

  /** What each export stands for. Those that a package gives by `export *` are under "*". */
  exportsOf(name: string): Map<string, Node> {
    const file = this.program.getSourceFile(path.resolve(this.root, name));
    const symbol = file && this.checker.getSymbolAtLocation(file);
    if (!file || !symbol) return new Map();
    const unread = file.statements
      .filter(ts.isExportDeclaration)
      .filter((it) => !it.exportClause && !this.checker.getSymbolAtLocation(it.moduleSpecifier!));
    return new Map([
      ...this.checker
        .getExportsOfModule(symbol)
        .map((it) => [it.name, this.define(this.declarationIn(it) ?? file)] as const),
      ...unread.map((it) => ["*", it] as const),
    ]);
  }

  /** Where a name is declared, past any alias. For a package's, that is its import. */
  declarationOf(node: Node): Node | undefined {
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
      : this.checker.getSymbolAtLocation(node);
    return symbol && this.declarationIn(symbol);
  }

  private declarationIn(symbol: Symbol): Node | undefined {
    const isAlias = symbol.flags & ts.SymbolFlags.Alias;
    const { declarations = [] } = isAlias ? this.checker.getAliasedSymbol(symbol) : symbol;
    return declarations.at(-1) ?? symbol.declarations?.[0];
  }

  /** Follows names and constants to the function, literal or call that they stand for. */
  define(node: Node, depth = 0): Node {
    const next = depth < 50 && this.stepFrom(node);
    return next ? this.define(next, depth + 1) : node;
  }

  private stepFrom(node: Node): Node | undefined {
    if (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node))
      return this.declarationOf(node);
    if (ts.isVariableDeclaration(node))
      return node.parent.flags & ts.NodeFlags.Const ? node.initializer : undefined;
    if (ts.isParameter(node)) return this.passed.get(node);
    if (ts.isPropertyAssignment(node)) return node.initializer;
    if (ts.isShorthandPropertyAssignment(node)) return node.name;
    if (ts.isCallExpression(node))
      return /^(\w+\.)?cache$/.test(node.expression.getText()) ? node.arguments[0] : undefined;
    const isCast = ts.isAsExpression(node) || ts.isSatisfiesExpression(node);
    const isWrapped = ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node);
    return isCast || isWrapped || ts.isExportAssignment(node) ? node.expression : undefined;
  }

  /** The name under which a function was declared, whatever it is called here. */
  nameOf(node: Node): string {
    let name = "";
    for (let at: Node | undefined = node, depth = 0; at && depth < 50; depth++) {
      const id = (ts.isImportSpecifier(at) && at.propertyName) || ("name" in at ? at.name : at);
      if (id && ts.isIdentifier(id as Node)) name = (id as Node).getText();
      at = this.stepFrom(at);
    }
    return name;
  }

  /** Whether `test` holds in the node, or in what it names. Where it gives false, the search turns. */
  reaches(node: Node, test: (node: Node) => boolean | undefined, seen = new Set<Node>()): boolean {
    if (seen.has(node) || ts.isTypeNode(node) || ts.isSourceFile(node)) return false;
    seen.add(node);
    const goOn = (next?: Node): boolean => next !== undefined && this.reaches(next, test, seen);
    return test(node) ?? (goOn(this.originOf(node)) || Boolean(ts.forEachChild(node, goOn)));
  }

  private originOf(node: Node): Node | undefined {
    if (ts.isIdentifier(node)) return this.declarationOf(node);
    if (ts.isParameter(node)) return this.passed.get(node);
    if (ts.isBindingElement(node)) {
      const whole = ts.walkUpBindingElementsAndPatterns(node);
      return ts.isParameter(whole) ? this.passed.get(whole) : whole.initializer;
    }
    // A `let` can be set anywhere in its block.
    const isLet = ts.isVariableDeclaration(node) && node.parent.flags & ts.NodeFlags.Let;
    return isLet ? node.parent.parent.parent : undefined;
  }
}

/** What a function ends by returning. */
export function resultOf(node: Node): Node | undefined {
  const body = bodyOf(node);
  return body && ts.isBlock(body) ? body.statements.find(ts.isReturnStatement)?.expression : body;
}

export function isAsync(node: Node): boolean {
  const modifiers = ts.canHaveModifiers(node) ? ts.getModifiers(node) : [];
  return modifiers?.some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword) ?? false;
}
