import { link, parseWithKey, secret } from "@/lib/protocol/schemas";
import { jsonRoute, signInRoute } from "@/lib/server/http/route";
import { acceptInvitation, checkInvitation } from "./invitations";

export const check = jsonRoute(link, async ({ token }, context) => ({
  username: await checkInvitation(token, context),
}));

const form = link.extend({ password: secret });

export const accept = signInRoute(
  (body, context) => acceptInvitation(parseWithKey(form, body), context),
  201,
);
