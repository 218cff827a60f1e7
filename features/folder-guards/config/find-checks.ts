// Reads what a function asks of the user before it gives anything.
import type { CallExpression, JsxOpeningLikeElement, Node } from "typescript";
import { isWaived } from "../../../lib/config/layout-checks";
import type { Needs } from "../protocol/routes";
import {
  GUARDS,
  OTHERS,
  readBranch,
  readsSession,
  SESSIONS,
  whoPasses,
  type Branch,
  type Who,
} from "./branches";
import { bodyOf, isAsync, resultOf, says, type Source } from "./source";
import { ts } from "../../../lib/config/typescript";

export const SIGNED_IN = "requireSession()";
/** A check that is written out in the function itself, and so has no name. */
export const BY_HAND = "its check";

const REFUSALS = ["redirect", "permanentRedirect", "notFound", "forbidden", "unauthorized"];
const ASSERTIONS = /^(\w+\.)?(assert|invariant)|OrThrow$/;

export interface Check {
  /** The call that makes it, such as `requireSession({ role: "admin" })` or `requireTeam()`. */
  name: string;
  /** Whether every request meets it. */
  isSure: boolean;
  /** Only if the proxy can make the same check. */
  needs?: Needs;
  /** For a refusal or an assertion whose condition says nothing. Its name is then its text. */
  isSuspected?: boolean;
}

interface Place {
  isSure: boolean;
  who?: Who;
  /** The innermost helper that every request enters. */
  helper: string;
  /** Whether what is returned here is shown. */
  isShown: boolean;
  /** Whether this function reads the session, or was given something from it. */
  knowsUser?: boolean;
  /** Whether a comment above says "Not a guard". */
  isWaived?: boolean;
}

/** `slot` is the prop that a layout shows its pages in. To leave it out is to refuse them. */
export function findChecks(source: Source, entry: Node, slot?: string): Check[] {
  const checks: Check[] = [];
  const entered = new Set<Node>();

  /** A wrapper, as in `withRole("admin", Layout)`, makes its checks in the function that it gives. */
  function enter(callee: Node, args: readonly Node[], place: Place, isWrapper = false): void {
    const body = bodyOf(callee);
    if (!body || !ts.isFunctionLike(callee) || entered.has(callee)) return;
    if (says(body, "use server") || says(callee.getSourceFile(), "use client")) return;
    entered.add(callee);
    callee.parameters.forEach((it, at) => source.passed.set(it, args[at] ?? it.initializer));
    const knowsUser = namesSession(source, body) || args.some((it) => readsSession(source, it));
    visit(body, { ...place, knowsUser: knowsUser || (place.knowsUser && isInside(callee, entry)) });
    const made = isWrapper && resultOf(callee);
    if (made) enter(source.define(made), [], { ...place, isShown: true });
    callee.parameters.forEach((it) => source.passed.delete(it));
    entered.delete(callee);
  }

  function visit(node: Node | undefined, outer: Place): void {
    if (!node || ts.isFunctionLike(node)) return;
    const place = isWaived(node) ? { ...outer, isWaived: true } : outer;
    const branch = readBranch(node);
    if (branch) return visitBranch(branch, place);
    if (ts.isBlock(node)) return visitInTurn(node.statements, place);
    if (ts.isThrowStatement(node)) refuseAt(node, place);
    if (ts.isReturnStatement(node) && place.isShown && !shows(node)) withhold(place);
    if (ts.isCallExpression(node)) visitCall(node, place);
    if (ts.isJsxOpeningLikeElement(node)) visitTag(node, place);
    const canSkip =
      ts.isIterationStatement(node, false) || (ts.isTryStatement(node) && node.catchClause);
    ts.forEachChild(node, (it) => visit(it, canSkip ? { ...place, isSure: false } : place));
  }

  /** What follows an early return is for those who did not take it. */
  function visitInTurn([first, ...rest]: readonly Node[], place: Place): void {
    if (!first) return;
    visit(first, place);
    if (!returns(first)) return visitInTurn(rest, place);
    const branch = readBranch(first);
    const isYesGone = Boolean(branch?.yes && returns(branch.yes));
    const after = branch ? within(place, branch.test, !isYesGone) : { ...place, isSure: false };
    visitInTurn(rest, after);
  }

  function visitBranch({ test, yes, no }: Branch, place: Place): void {
    visit(test, place);
    for (const [side, other, isYes] of [
      [yes, no, true],
      [no, yes, false],
    ] as const) {
      const inside = within(place, test, isYes);
      visit(side, inside);
      if (other && ts.isExpression(other) && shows(other) && !shows(side)) withhold(inside);
    }
  }

  /** In a layout, any component's refusal looks like one for the whole page. */
  function visitTag(tag: JsxOpeningLikeElement, place: Place): void {
    if (!slot) return;
    const helper = nameHelper(place, `<${source.nameOf(tag.tagName)}>`);
    const isShown = slot === "children" && shows(ts.isJsxOpeningElement(tag) ? tag.parent : tag);
    enter(source.define(tag.tagName), [tag.attributes], { ...place, helper, isShown });
  }

  function visitCall(call: CallExpression, place: Place, isWrapper = false): void {
    const name = source.nameOf(call.expression);
    const callee = source.define(call.expression);
    const isRun = isWrapper || isAwaited(call) || !(isAsync(callee) || GUARDS.includes(name));
    const inside = { ...place, isSure: place.isSure && isRun, isShown: false };
    const handlers = call.arguments.map((it) => source.define(it));

    if (REFUSALS.includes(name)) return refuseAt(call, place, /redirect/i.test(name));
    if ([name, call.expression.getText()].some((it) => ASSERTIONS.test(it))) suspect(call, place);
    if (name === "requireSession") return guard(call.arguments[0], inside);
    if (name === "protectedRoute") {
      guard(call.arguments[1], inside);
      const answering = { ...inside, isShown: true };
      return enter(handlers[0] ?? call, [call.expression, call.expression], answering);
    }
    if (SESSIONS.includes(name)) return;
    const helper = nameHelper(inside, `${name}()`);
    const found = checks.length;
    if (ts.isCallExpression(callee)) visitCall(callee, { ...inside, helper }, true);
    enter(callee, call.arguments, { ...inside, helper }, isWrapper);
    for (const handler of handlers) enter(handler, [call.expression], { ...inside, isSure: false });
    // What is named like a guard is one, even if its body cannot be read.
    if (checks.length === found && /^require[A-Z]/.test(name) && !bodyOf(callee) && !place.isWaived)
      checks.push({ name: helper, isSure: false });
  }

  function guard(options: Node | undefined, { isSure, who, helper }: Place): void {
    const isForAll = isSure && !who;
    if (isForAll)
      checks.push({ name: SIGNED_IN, isSure, needs: {} }, ...readOptions(source, options));
    else if (options) checks.push({ name: helper, isSure: false });
    else if (!who) checks.push({ name: SIGNED_IN, isSure });
  }

  function refuseAt(node: Node, place: Place, isRedirect = false): void {
    const found = checks.length;
    refuse(place);
    // To send everyone who is signed in elsewhere, as a login page does, hides nothing from others.
    const isForGuests = isRedirect && place.who === "member" && place.isSure;
    if (checks.length === found && !isForGuests) suspect(node, place);
  }

  function suspect(node: Node, { knowsUser, isWaived }: Place): void {
    const name = node.getText().replace(/\s+/g, " ");
    if (knowsUser && !isWaived) checks.push({ name, isSure: false, isSuspected: true });
  }

  function refuse({ isSure, who, helper, isWaived }: Place): void {
    if (isWaived) return;
    if (who === "stranger") checks.push({ name: SIGNED_IN, isSure });
    else if (who ? who !== "member" : /^require[A-Z]/.test(helper))
      checks.push({ name: helper, isSure });
  }

  /** In `isAdmin ? admin : user`, the slot `user` is no secret from an administrator. */
  function withhold(place: Place): void {
    if (place.who && (place.who !== "passes" || !slot || slot === "children")) refuse(place);
  }

  function shows(node?: Node): boolean {
    const isSlot = (it: Node): boolean | undefined => {
      if (ts.isFunctionLike(it)) return false;
      return (ts.isIdentifier(it) && it.text === slot) || ts.isJsxSpreadAttribute(it) || undefined;
    };
    return Boolean(slot && node && source.reaches(node, isSlot));
  }

  function within(place: Place, test: Node, isYes: boolean): Place {
    const who = whoPasses(source, test);
    if (!who) return { ...place, isSure: false };
    const isNarrower = !place.who || place.who === "member" || who === "passes" || who === "fails";
    return isNarrower ? { ...place, who: isYes ? who : OTHERS[who] } : place;
  }

  const start = { isSure: true, helper: BY_HAND, isShown: !slot || shows(bodyOf(entry)) };
  if (ts.isCallExpression(entry)) visitCall(entry, start, true);
  else enter(entry, [], start);
  return checks;
}

function readOptions(source: Source, given?: Node): Check[] {
  const options = given && source.define(given);
  if (!options) return [];
  if (!ts.isObjectLiteralExpression(options)) return [{ name: BY_HAND, isSure: true }];
  return options.properties.flatMap((option) => {
    const key = option.name && "text" in option.name ? option.name.text : undefined;
    if (!key) return { name: BY_HAND, isSure: true };
    const node = source.define(option);
    if (node.kind === ts.SyntaxKind.FalseKeyword) return [];
    const value = ts.isStringLiteralLike(node)
      ? node.text
      : node.kind === ts.SyntaxKind.TrueKeyword;
    if (value === false) return { name: `requireSession({ ${key} })`, isSure: true };
    const name = `requireSession({ ${key}: ${JSON.stringify(value)} })`;
    return { name, isSure: true, needs: { [key]: value } };
  });
}

function nameHelper({ isSure, who, helper }: Place, name: string): string {
  return isSure && !who ? name : helper;
}

function isAwaited({ parent }: Node): boolean {
  if (ts.isArrayLiteralExpression(parent) && ts.isCallExpression(parent.parent))
    return parent.parent.expression.getText() === "Promise.all" && isAwaited(parent.parent);
  return ts.isAwaitExpression(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
}

function returns(node: Node): boolean {
  if (ts.isFunctionLike(node)) return false;
  return ts.isReturnStatement(node) || Boolean(ts.forEachChild(node, returns));
}

/** Whether the session is read in this very body, or by a helper whose result it keeps. */
function namesSession(source: Source, node: Node): boolean {
  if (ts.isCallExpression(node) && readsSession(source, node.expression)) return true;
  return Boolean(ts.forEachChild(node, (it) => namesSession(source, it)));
}

function isInside(node: Node, outer: Node): boolean {
  return ts.findAncestor(node, (it) => it === outer) !== undefined;
}
