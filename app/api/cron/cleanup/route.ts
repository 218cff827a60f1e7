import { requireCronSecret } from "@/lib/server/http/cron";
import { publicRoute } from "@/lib/server/http/route";
import { loadVoucher } from "@/lib/server/keys/trust";
import { cleanUp } from "@/lib/server/storage/cleanup";

export const GET = publicRoute(async (request, { now }) => {
  requireCronSecret(request);
  const deleted = await cleanUp(now);
  return Response.json({ deleted, authorities: await (await loadVoucher())?.refreshAll(now) });
});
