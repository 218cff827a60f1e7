// The ESLint rule that holds the borders of docs/architecture.md.
import path from "node:path";

/** Imports point one way, in the core and inside each feature. */
const LAYERS = { components: 1, browser: 2, server: 2, pki: 3, keys: 4, protocol: 5 };
const KNOWS_REQUESTS = /\/(http|actions)\/|\/(guards|actions|routes|signed-action|start-up)\.ts$/;
/** What the package ecp-factor shares with the app, and what that may not bring along. */
const PLAIN =
  /^packages\/|^lib\/keys\/|^lib\/protocol\/(errors|schemas|secret-strength|sentences|time|username|words)\.ts$|^lib\/server\/.*(challenge|code|renewal)-rules\.ts$/;
const TRANSLATION = /^(next|use)-intl\b|^messages\/|^lib\/protocol\/(english|languages|phrase)$/;
const FRAMEWORK = /^(next|react|server-only|@prisma)\b/;

/** @type {(file: string) => string | undefined} */
const featureOf = (file) => /^features\/([^/]+)\//.exec(file)?.[1];

/** @type {(file: string) => keyof typeof LAYERS | undefined} */
const layerOf = (file) =>
  /** @type {(keyof typeof LAYERS)[]} */ (Object.keys(LAYERS)).find((name) =>
    file.replace(/^lib\/|^features\/[^/]+\//, "").startsWith(`${name}/`),
  );

/** @type {(from: string, to: string) => string | undefined} */
function findCrossing(from, to) {
  const [own, other] = [layerOf(from), layerOf(to)];
  if (featureOf(to) && featureOf(to) !== featureOf(from) && path.posix.dirname(from) !== "features")
    return "Only app/ and the plug files in features/ import a feature";
  if (to.startsWith("app/") || (own && other && own !== other && LAYERS[own] >= LAYERS[other]))
    return "Imports point one way: app, components, browser or server, keys, protocol";
  if (own === "server" && !KNOWS_REQUESTS.test(from) && /^lib\/server\/(http\/|guards$)/.test(to))
    return "The rules know nothing of requests. Guards, actions and routes call them";
}

/** @type {(from: string, to: string) => string | undefined} */
function findFramework(from, to) {
  if (PLAIN.test(from) && (TRANSLATION.test(to) || (from.startsWith("lib/") && FRAMEWORK.test(to))))
    return "Keys and errors need no framework and no catalogue. Use lib/protocol/words.ts";
}

/** @type {import("eslint").Rule.RuleModule} */
export const borders = {
  create: (context) => ({
    /** @param {import("estree").Literal} node */
    "[source] > Literal.source"(node) {
      const from = path.relative(context.cwd, context.filename).replaceAll(path.sep, "/");
      const given = String(node.value);
      const to = given.startsWith(".") ? path.posix.join(from, "..", given) : given.split("@/")[1];
      const reason = findFramework(from, to ?? given) ?? (to && findCrossing(from, to));
      if (reason) context.report({ node, message: `${reason}: see docs/architecture.md.` });
    },
  }),
};
