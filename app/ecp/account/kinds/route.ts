import { protectedRoute } from "@/lib/server/guards";
import { findUsableKinds } from "@/lib/server/sign-in/passkey-rules";

export const GET = protectedRoute(async (_request, { user, context }) =>
  Response.json(await findUsableKinds(user.id, context.now)),
);
