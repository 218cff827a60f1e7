// What `withEcp` sends an unknown address under /api and /ecp to, if an app's page could take it.
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { publicRoute } from "@/lib/server/http/route";

export const GET = publicRoute(async () => {
  throw new ECPAuthError("not_found", phrase("pages.notFoundText"));
});
export { GET as DELETE, GET as PATCH, GET as POST, GET as PUT };
