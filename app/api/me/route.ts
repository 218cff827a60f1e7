import { protectedRoute } from "@/lib/server/guards";

export const GET = protectedRoute(async (_request, { user, identity }) =>
  Response.json({ id: user.id, username: user.username, identity }),
);
