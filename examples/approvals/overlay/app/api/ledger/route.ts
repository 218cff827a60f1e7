import { protectedRoute } from "@/lib/server/guards";

export const GET = protectedRoute(async () => {
  throw new Error("The ledger is out of balance.");
});
