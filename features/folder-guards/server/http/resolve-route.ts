import { parse as parseQuery } from "node:querystring";
import { getPathMatch } from "next/dist/shared/lib/router/utils/path-match";
import * as router from "next/dist/shared/lib/router/utils/prepare-destination";
import type { App } from "../../config/check-app";
import { withBasePath, withoutBasePath } from "@/lib/protocol/base-path";
import { decodePath } from "@/lib/server/http/pass-on";
import { findRoutes, strictest, withoutDataMarks } from "../../protocol/routes";
import type { Rewrite, Route } from "../../protocol/routes";
import { configuredRewrites } from "./built-config";

/** Next.js either applies a rewrite, or looks for the path among some routes. */
type Step = Rewrite | Route[];
type Asked = Pick<Request, "url" | "headers">;
type Query = ReturnType<typeof parseQuery>;

/**
 * The route that will answer, after any rewrites. Where Next.js could go two ways, this goes both,
 * and gives a route that asks for all that either does.
 */
export function resolveRoute(app: App, request: Asked, path: string): Route | undefined {
  const { beforeFiles, afterFiles, fallback } = configuredRewrites();
  const firstRewrites = [...beforeFiles, ...app.interceptions];
  const files = app.routes.filter(({ isDynamic }) => !isDynamic);
  const headers = Object.fromEntries(request.headers);

  function follow(path: string, [step, ...rest]: Step[], query: Query): Route[] {
    if (!step) return [];
    if (Array.isArray(step)) {
      const isSettled = step.some((it) => !it.isLoose && new RegExp(it.pattern).test(path));
      const found = findRoutes(step, requireDecodable(path));
      return isSettled ? findRoutes(app.routes, path) : [...found, ...follow(path, rest, query)];
    }
    const { source, destination, has, missing } = step;
    const address = app.interceptions.includes(step) ? path : withBasePath(path);
    const params = getPathMatch(source, { removeUnnamedParams: true })(address);
    const more =
      params && router.matchHas({ headers }, query, has?.filter(isSeen), missing?.filter(isSeen));
    if (!more) return follow(path, rest, query);

    const next = router.prepareDestination({
      destination,
      params: { ...params, ...more },
      query,
      appendParamsToQuery: true,
    }).parsedDestination;
    const steps = firstRewrites.includes(step) ? rest : [app.routes, ...rest];
    const taken = next.protocol ? [] : follow(withoutBasePath(next.pathname), steps, next.query);
    const isCertain =
      !has && !missing && getPathMatch(source, { sensitive: true, strict: true })(address);
    return isCertain ? taken : [...taken, ...follow(path, rest, query)];
  }

  const steps = [...firstRewrites, files, ...afterFiles, app.routes, ...fallback];
  const query = parseQuery(new URL(request.url).search.slice(1));
  const readings = new Set([requireDecodable(path), withoutDataMarks(path)]);
  return strictest([...readings].flatMap((reading) => follow(reading, steps, query)));
}

/** Next.js hides its own headers from the proxy, and the proxy rewrites the forwarded host. */
function isSeen({ key = "" }: { key?: string }): boolean {
  return !/^(_?rsc$|next-router-|x-forwarded-host$)/i.test(key);
}

function requireDecodable(path: string): string {
  decodePath(path);
  return path;
}
