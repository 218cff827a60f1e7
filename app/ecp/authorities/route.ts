import { listAuthorityNames } from "@/features/authorities/server/preview";
import { publicRoute } from "@/lib/server/http/route";

export const GET = publicRoute(async () => Response.json({ names: await listAuthorityNames() }));
