// Reads the project's own modules, and follows a name through imports and constants.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import type { CompilerOptions, Expression, Node, SourceFile, Statement } from "typescript";
import { ts } from "./typescript";

const PACKAGES = /\/(node_modules|lib\/server\/generated)\//;
const MAX_STEPS = 50;

// `next dev` checks at each request, so a file is parsed again only when it has changed.
const parsed = new Map<string, { changedAt: number; file: SourceFile }>();

export class Modules {
  private readonly options: CompilerOptions;

  constructor(readonly root: string) {
    const { config } = ts.readConfigFile(path.join(root, "tsconfig.json"), ts.sys.readFile);
    const own = ts.parseJsonConfigFileContent({ ...config, include: [] }, ts.sys, root);
    this.options = { ...own.options, allowJs: true };
  }

  read(name: string): SourceFile {
    const fileName = path.resolve(this.root, name);
    const changedAt = statSync(fileName).mtimeMs;
    const known = parsed.get(fileName);
    if (known?.changedAt === changedAt) return known.file;
    const text = readFileSync(fileName, "utf8");
    const file = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
    parsed.set(fileName, { changedAt, file });
    return file;
  }

  /** Such as `lib/server/guards.ts`. */
  fileNameOf(node: Node): string {
    return path.relative(this.root, node.getSourceFile().fileName).replaceAll(path.sep, "/");
  }

  /** Nothing for a package. */
  resolve(specifier: string, { fileName }: SourceFile): SourceFile | undefined {
    const found = ts.resolveModuleName(specifier, fileName, this.options, ts.sys).resolvedModule;
    const isOwn = found && !PACKAGES.test(found.resolvedFileName);
    return isOwn ? this.read(found.resolvedFileName) : undefined;
  }

  /** Each export's declaration. What a package gives by `export *` stands under "*". */
  exportsOf(file: SourceFile, seen = new Set<SourceFile>()): Map<string, Node> {
    if (seen.has(file)) return new Map();
    seen.add(file);
    const starred = file.statements.flatMap((statement): [string, Node][] => {
      if (!ts.isExportDeclaration(statement) || statement.exportClause || statement.isTypeOnly)
        return [];
      const target = this.importedBy(statement);
      if (!target) return [["*", statement]];
      return [...this.exportsOf(target, seen)].filter(([name]) => name !== "default");
    });
    return new Map([...starred, ...file.statements.flatMap(exportsIn)]);
  }

  /** The function, literal or call that a node stands for. */
  define(node: Node): Node {
    return this.trail(node).at(-1) ?? node;
  }

  /** The node, and each import and constant on the way to its definition. */
  trail(node: Node): Node[] {
    const trail = [node];
    for (let at = this.step(node); at && trail.length < MAX_STEPS; at = this.step(at))
      trail.push(at);
    return trail;
  }

  private step(node: Node): Node | undefined {
    if (ts.isIdentifier(node)) return findDeclaration(node.text, node);
    if (ts.isVariableDeclaration(node))
      return node.parent.flags & ts.NodeFlags.Const ? node.initializer : undefined;
    if (ts.isImportClause(node)) return this.exportOf(node, "default");
    if (ts.isImportSpecifier(node) || ts.isExportSpecifier(node)) {
      const { text } = node.propertyName ?? node.name;
      return specifierOf(node) ? this.exportOf(node, text) : findDeclaration(text, node);
    }
    if (ts.isPropertyAccessExpression(node)) {
      const owner = this.define(node.expression);
      return ts.isNamespaceImport(owner) ? this.exportOf(owner, node.name.text) : undefined;
    }
    const isCast = ts.isAsExpression(node) || ts.isSatisfiesExpression(node);
    return isCast || ts.isParenthesizedExpression(node) ? node.expression : undefined;
  }

  private exportOf(importer: Node, name: string): Node | undefined {
    const target = this.importedBy(importer);
    return target && this.exportsOf(target).get(name);
  }

  private importedBy(node: Node): SourceFile | undefined {
    const specifier = specifierOf(node);
    return specifier === undefined ? undefined : this.resolve(specifier, node.getSourceFile());
  }
}

/** The module that an import, or a re-export, names. */
export function specifierOf(node: Node): string | undefined {
  const statement = ts.findAncestor(node, (it) => "moduleSpecifier" in it);
  const { moduleSpecifier } = (statement ?? {}) as { moduleSpecifier?: Expression };
  return moduleSpecifier?.getText().slice(1, -1);
}

function exportsIn(statement: Statement): [string, Node][] {
  if (ts.isExportAssignment(statement)) return [["default", statement.expression]];
  if (ts.isExportDeclaration(statement)) {
    const { exportClause: clause } = statement;
    return clause && ts.isNamedExports(clause)
      ? clause.elements.map((it) => [it.name.text, it])
      : [];
  }
  const modifiers = ts.canHaveModifiers(statement) ? ts.getModifiers(statement) : undefined;
  const has = (word: string): boolean => modifiers?.some((it) => it.getText() === word) ?? false;
  if (!has("export")) return [];
  return has("default") ? [["default", statement]] : declarationsIn(statement);
}

/** The names that a statement or a parameter declares. */
function declarationsIn(node: Node): [string, Node][] {
  if (ts.isBlock(node) || ts.isExpression(node) || ts.isExportDeclaration(node)) return [];
  const { name } = node as { name?: Node };
  const own: [string, Node][] = name && ts.isIdentifier(name) ? [[name.text, node]] : [];
  const hasNoMore = own.length > 0 && !ts.isImportClause(node);
  return hasNoMore ? own : [...own, ...childrenOf(node).flatMap(declarationsIn)];
}

/** The innermost declaration of a name, as seen from `place`. */
function findDeclaration(name: string, place: Node): Node | undefined {
  for (let scope = place.parent; scope; scope = scope.parent) {
    const statements = ts.isBlock(scope) || ts.isSourceFile(scope) ? scope.statements : [];
    const members = ts.isFunctionLike(scope) ? scope.parameters : statements;
    const found = [...members].flatMap(declarationsIn).findLast(([it]) => it === name);
    if (found) return found[1];
  }
}

export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** All that is inside a node, without types. Children come first, which is the order of running. */
export function partsOf(node: Node): Node[] {
  return ts.isTypeNode(node) ? [] : [...childrenOf(node).flatMap(partsOf), node];
}

/** Whether a file or a function's body starts with a directive, such as "use client". */
export function says(node: Node, directive: string): boolean {
  const [first] = ts.isSourceFile(node) || ts.isBlock(node) ? node.statements : [];
  const text = first && ts.isExpressionStatement(first) ? first.expression : undefined;
  return text !== undefined && ts.isStringLiteral(text) && text.text === directive;
}

export function bodyOf(node: Node): Node | undefined {
  return ts.isFunctionLike(node) && "body" in node ? node.body : undefined;
}
