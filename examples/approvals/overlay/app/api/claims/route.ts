import { database } from "@/lib/server/database";
import { protectedRoute } from "@/lib/server/guards";

export const GET = protectedRoute(
  async () => Response.json(await database().claim.findMany({ select: { id: true, title: true } })),
  { role: "approver" },
);
