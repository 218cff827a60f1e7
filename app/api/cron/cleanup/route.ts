import { features } from "@/features/server";
import { publicRoute, requireCronSecret } from "@/lib/server/http/route";
import { cleanUp } from "@/lib/server/storage/cleanup";

export const GET = publicRoute(async (request, { now }) => {
  requireCronSecret(request);
  const deleted = await cleanUp(now);
  const voucher = await features.voucher?.();
  return Response.json({ deleted, authorities: await voucher?.refreshAll(now) });
});
