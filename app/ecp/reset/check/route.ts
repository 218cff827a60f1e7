import { link } from "@/lib/protocol/schemas";
import { jsonRoute } from "@/lib/server/http/route";
import { checkResetLink, findIssuerAtStake } from "@/lib/server/recovery/reset-links";

export const POST = jsonRoute(link, async ({ token }, context) => {
  const { id, username } = await checkResetLink(token, context);
  return { username, authority: await findIssuerAtStake(id) };
});
