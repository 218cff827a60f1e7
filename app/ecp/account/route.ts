import { findBrowserSession } from "@/lib/server/http/page-account";
import { publicRoute } from "@/lib/server/http/route";

export const GET = publicRoute(async (_request, context) =>
  Response.json((await findBrowserSession(context))?.user ?? null),
);
