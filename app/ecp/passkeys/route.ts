import { brand } from "@/brand";
import { publicRoute } from "@/lib/server/http/route";
import { relyingPartyId } from "@/lib/server/passkeys/relying-party";

export const GET = publicRoute(async (_request, { origin }) =>
  Response.json({ id: relyingPartyId(origin), name: brand.name }),
);
