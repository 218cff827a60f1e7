import { protectedRoute } from "@/lib/server/guards";

export const GET = protectedRoute(async () => new Response("CONFIDENTIAL export"), {
  role: "approver",
});
export const DELETE = GET;
