import { queryRows } from "@/lib/server/database";
import { publicRoute } from "@/lib/server/http/route";

export const GET = publicRoute(async () => {
  await queryRows`SELECT 1`;
  return Response.json({ status: "ok" });
});
