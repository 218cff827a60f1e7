import { brand } from "@/brand";
import { relyingPartyId } from "@/features/passkeys/server/relying-party";
import { publicRoute } from "@/lib/server/http/route";

export const GET = publicRoute(async (_request, { origin }) =>
  Response.json({ id: relyingPartyId(origin), name: brand.name }),
);
