import { brand } from "@/brand";
import { credentials, parse, passkeyEnrolment } from "@/lib/protocol/schemas";
import { database } from "@/lib/server/database";
import { protectedRoute } from "@/lib/server/guards";
import { publicRoute, signInRoute } from "@/lib/server/http/route";
import { addFirstPasskey } from "./first-passkey";
import { relyingPartyId } from "./relying-party";

export const relyingParty = publicRoute(async (_request, { origin }) =>
  Response.json({ id: relyingPartyId(origin), name: brand.name }),
);

/** What a device needs in order to add one more passkey, and to keep one entry for the account. */
export const own = protectedRoute(async (_request, { user }) => {
  const passkeys = await database().key.findMany({
    where: { userId: user.id, credentialId: { not: null } },
    orderBy: { createdAt: "asc" },
  });
  const ids = passkeys.filter((it) => !it.revokedAt).map((it) => it.credentialId);
  const known = passkeys.findLast((it) => it.userHandle)?.userHandle;
  return Response.json({ handle: known ?? Buffer.from(user.id).toString("base64url"), ids });
});

const form = credentials.extend({ new_passkey: passkeyEnrolment });

export const first = signInRoute((body, context) => addFirstPasskey(parse(form, body), context));
