import { publicRoute } from "@/lib/server/http/route";
import { findBrowserSession } from "@/lib/server/http/session-cookie";

export const GET = publicRoute(async (_request, context) =>
  Response.json((await findBrowserSession(context))?.user ?? null),
);
