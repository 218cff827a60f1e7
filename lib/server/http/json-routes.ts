import "server-only";
import type { z } from "zod";
import { parse } from "@/lib/protocol/schemas";
import type { OpenedSession } from "../sign-in/open-session";
import { readJson } from "./body";
import type { RequestContext } from "./request-context";
import { publicRoute, type RouteHandler } from "./route";
import { setSessionCookie } from "./session-cookie";

type Answer<Input, Value> = (input: Input, context: RequestContext) => Promise<Value>;

/** A public route that takes JSON and gives JSON. */
export function jsonRoute<Schema extends z.ZodType>(
  schema: Schema,
  answer: Answer<z.output<Schema>, object>,
): RouteHandler<unknown> {
  return publicRoute(async (request, context) =>
    Response.json(await answer(parse(schema, await readJson(request)), context)),
  );
}

/** A way in that does not pass through Auth.js. It sets the cookie, and gives the user. */
export function signInRoute(
  signIn: Answer<unknown, OpenedSession & { recoveryCodes?: string[] }>,
  status = 200,
): RouteHandler<unknown> {
  return publicRoute(async (request, context) => {
    const { user, token, recoveryCodes } = await signIn(await readJson(request), context);
    await setSessionCookie(token, context);
    return Response.json({ ...user, recovery_codes: recoveryCodes }, { status });
  });
}
