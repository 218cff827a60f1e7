import { link } from "@/lib/protocol/schemas";
import { jsonRoute } from "@/lib/server/http/route";
import { checkResetLink } from "@/lib/server/recovery/reset-links";

export const POST = jsonRoute(link, async ({ token }, context) => ({
  username: (await checkResetLink(token, context)).username,
}));
