import { z } from "zod";
import { checkInvitation } from "@/features/invitations/server/invitations";
import { code, parse } from "@/lib/protocol/schemas";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";

export const POST = publicRoute(async (request, context) => {
  const { token } = parse(z.object({ token: code }), await readJson(request));
  return Response.json({ username: await checkInvitation(token, context) });
});
