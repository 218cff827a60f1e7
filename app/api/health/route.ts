import { publicRoute } from "@/lib/server/http/route";
import { requireReadyDatabase } from "@/lib/server/storage/readiness";

export const GET = publicRoute(async () => {
  await requireReadyDatabase();
  return Response.json({ status: "ok" });
});
