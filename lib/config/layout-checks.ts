// A check in a layout protects only that layout. So one that the files beneath could not be held
// to must not look as if it covered them.
import type { Node } from "typescript";
import { UNREADABLE, type GuardReader } from "./leading-guards";
import { bodyOf, partsOf, says } from "./modules";
import { ts } from "./typescript";

const SESSIONS = /^(auth|currentSession)$/;
const NAMED_LIKE_A_GUARD = /^require[A-Z]/;
const REFUSALS = /^(redirect|permanentRedirect|notFound|forbidden|unauthorized)$/;
const ASSERTIONS = /^(assert|invariant)|OrThrow$/;

/** The first thing in a layout's file that may be a check, and is no guard that it begins with. */
export function findStrayCheck(reader: GuardReader, layout: Node): Node | undefined {
  const asked = reader.askedFirst(layout);
  const parts = partsOf(layout.getSourceFile()).filter((it) => !isInAction(it));
  const calls = (node: Node, names: RegExp): boolean =>
    ts.isCallExpression(node) &&
    [node.expression.getText(), ...reader.namesOf(node.expression)].some((it) => names.test(it));
  const readsSession = asked.length > 0 || parts.some((it) => calls(it, SESSIONS));

  return parts.find((node) => {
    const asks = reader.askedBy(node);
    if (asks.length > 0) return asks.some((it) => it === UNREADABLE || !asked.includes(it));
    const mayRefuse = (): boolean =>
      calls(node, REFUSALS) ||
      calls(node, ASSERTIONS) ||
      ts.isThrowStatement(node) ||
      mayWithhold(node, layout);
    return (calls(node, NAMED_LIKE_A_GUARD) || (readsSession && mayRefuse())) && !isWaived(node);
  });
}

/** An early return, or a choice between what the layout was given and something else. */
function mayWithhold(node: Node, layout: Node): boolean {
  if (ts.findAncestor(node, ts.isFunctionLike) !== layout) return false;
  if (ts.isReturnStatement(node)) return node.parent !== bodyOf(layout);
  const sides = ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse] : [];
  if (ts.isBinaryExpression(node)) sides.push(node.right);
  const props = ts.isFunctionLike(layout) ? layout.parameters.flatMap(partsOf) : [];
  const names = props.filter(ts.isIdentifier).map(({ text }) => text);
  return sides.flatMap(partsOf).some((it) => ts.isIdentifier(it) && names.includes(it.text));
}

function isInAction(node: Node): boolean {
  return ts.findAncestor(node, (it) => says(it, "use server")) !== undefined;
}

/** Whether a comment that begins with "Not a guard" stands above it, or above its statement. */
export function isWaived(node: Node): boolean {
  const hasWaiver = (it: Node): boolean => {
    const { text } = it.getSourceFile();
    const comments = ts.getLeadingCommentRanges(text, it.getFullStart()) ?? [];
    return comments.some(({ pos, end }) => /^[/*\s]+not a guard\b/i.test(text.slice(pos, end)));
  };
  const isOutside = (it: Node): boolean => ts.isFunctionLike(it) || ts.isSourceFile(it);
  return ts.findAncestor(node, (it) => (isOutside(it) ? "quit" : hasWaiver(it))) !== undefined;
}
