import type { BetterAuthOptions, BetterAuthPlugin } from "better-auth";
import { createAuthMiddleware } from "better-auth/api";
import { DEFAULTS } from "@/lib/protocol/limits";
import { endpoints } from "./better-auth/endpoints";
import { askForKey, gateSession } from "./better-auth/gate";
import { schema } from "./better-auth/store";

export interface EcpOptions {
  /** The address of your page with `KeyPage`. By default, `/key`. */
  page?: string;
}

export interface EcpPlugin extends BetterAuthPlugin {
  id: "ecp";
  schema: typeof schema;
  endpoints: typeof endpoints;
}

/** A user who has a key gets no session until it has signed, whatever the first factor was. */
export function ecp({ page = "/key" }: EcpOptions = {}): EcpPlugin {
  return {
    id: "ecp",
    schema,
    endpoints,
    init(context) {
      checkOptions(context.options);
      return {
        options: { databaseHooks: { session: { create: { before: gateSession(context) } } } },
      };
    },
    hooks: {
      after: [
        {
          matcher: ({ context }) => Boolean(context.newSession),
          handler: createAuthMiddleware((request) => askForKey(request, page)),
        },
      ],
    },
    rateLimit: [
      {
        pathMatcher: (path) => path.startsWith("/ecp/") && path !== "/ecp/status",
        window: 60,
        max: DEFAULTS.challengesPerMinute,
      },
    ],
  };
}

function checkOptions({ database, plugins = [] }: BetterAuthOptions): void {
  const placeOf = (name: string): number => plugins.findIndex(({ id }) => id === name);
  if (!database) throw new Error("ecp() needs a database.");
  // Before it, the key would stand in for the one-time code, and not follow it.
  if (placeOf("two-factor") > placeOf("ecp")) throw new Error("Put ecp() after twoFactor().");
  // These would act on a sign-in that is still pending, or copy its cookies without the ticket.
  const early = plugins
    .slice(0, placeOf("ecp"))
    .find(({ id }) => /^(anonymous|multi-session|.*-cookies)$/.test(id));
  if (early) throw new Error(`Put ecp() before the plugin ${early.id}.`);
}
