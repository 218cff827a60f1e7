import { link, parseWithKey, secret, withProfile } from "@/lib/protocol/schemas";
import { parseProfile } from "@/lib/server/accounts/profile";
import { jsonRoute, signInRoute } from "@/lib/server/http/route";
import { acceptInvitation, checkInvitation } from "./invitations";

export const check = jsonRoute(link.extend(withProfile), async ({ token, profile }, context) => {
  const username = await checkInvitation(token, context);
  if (profile !== undefined) await parseProfile(profile);
  return { username };
});

const form = link.extend({ password: secret, ...withProfile });

export const accept = signInRoute(
  (body, context) => acceptInvitation(parseWithKey(form, body), context),
  201,
);
