import type { Node } from "typescript";
import type { Source } from "./source";
import { ts } from "../../../lib/config/typescript";

export const GUARDS = ["requireSession", "protectedRoute"];
export const SESSIONS = ["auth", "currentSession", ...GUARDS];

/** Who gets to a branch: strangers, the signed-in, or those who pass or fail some other test. */
export type Who = "stranger" | "member" | "passes" | "fails";
export const OTHERS = {
  stranger: "member",
  member: "stranger",
  passes: "fails",
  fails: "passes",
} as const;

export interface Branch {
  test: Node;
  yes?: Node;
  no?: Node;
}

export function readBranch(node: Node): Branch | undefined {
  const { AmpersandAmpersandToken, BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  if (ts.isIfStatement(node))
    return { test: node.expression, yes: node.thenStatement, no: node.elseStatement };
  if (ts.isConditionalExpression(node))
    return { test: node.condition, yes: node.whenTrue, no: node.whenFalse };
  if (ts.isSwitchStatement(node)) return { test: node.expression, no: node.caseBlock };
  if (!ts.isBinaryExpression(node)) return undefined;
  const { left: test, right } = node;
  const { kind } = node.operatorToken;
  if (kind === AmpersandAmpersandToken) return { test, yes: right };
  return kind === BarBarToken || kind === QuestionQuestionToken ? { test, no: right } : undefined;
}

/** Nothing, if the test is not about the user. */
export function whoPasses(source: Source, test: Node): Who | undefined {
  const node = source.define(test);
  if (ts.isPrefixUnaryExpression(node)) {
    const who = whoPasses(source, node.operand);
    return who && OTHERS[who];
  }
  if (ts.isBinaryExpression(node) && ["null", "undefined"].includes(node.right.getText())) {
    const who = whoPasses(source, node.left);
    return who && node.operatorToken.getText().startsWith("=") ? OTHERS[who] : who;
  }
  if (ts.isPropertyAccessExpression(node) && ["user", "id"].includes(node.name.text))
    return whoPasses(source, node.expression);
  if (ts.isCallExpression(node) && SESSIONS.includes(source.nameOf(node.expression)))
    return "member";
  return readsSession(source, test) ? "passes" : undefined;
}

/** Without this, each test would search the same helpers again, for seconds in all. */
const withoutSession = new WeakSet<Node>();

export function readsSession(source: Source, test: Node): boolean {
  const isSession = (it: Node): boolean | undefined => {
    if (withoutSession.has(it)) return false;
    return (ts.isIdentifier(it) && SESSIONS.includes(source.nameOf(it))) || undefined;
  };
  const seen = new Set<Node>();
  if (source.reaches(test, isSession, seen)) return true;
  // Only these cannot depend on the arguments of a call that is being followed.
  for (const node of seen) if (ts.isSourceFile(node.parent)) withoutSession.add(node);
  return false;
}
