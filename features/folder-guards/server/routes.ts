// Where an address goes that a dynamic segment could take behind the proxy's back.
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { publicRoute } from "@/lib/server/http/route";

export const notFound = publicRoute(async () => {
  throw new ECPAuthError("not_found", phrase("pages.notFoundText"));
});
