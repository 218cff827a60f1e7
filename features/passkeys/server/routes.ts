import { brand } from "@/brand";
import { credentials, parse, passkeyEnrolment } from "@/lib/protocol/schemas";
import { publicRoute, signInRoute } from "@/lib/server/http/route";
import { addFirstPasskey } from "./first-passkey";
import { relyingPartyId } from "./relying-party";

export const relyingParty = publicRoute(async (_request, { origin }) =>
  Response.json({ id: relyingPartyId(origin), name: brand.name }),
);

const form = credentials.extend({ new_passkey: passkeyEnrolment });

export const first = signInRoute((body, context) => addFirstPasskey(parse(form, body), context));
