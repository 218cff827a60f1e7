import { z } from "zod";
import { acceptInvitation } from "@/features/invitations/server/invitations";
import { code, parseWithKey, secret } from "@/lib/protocol/schemas";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { setSessionCookie } from "@/lib/server/http/session-cookie";

const schema = z.object({ token: code, password: secret });

export const POST = publicRoute(async (request, context) => {
  const form = parseWithKey(schema, await readJson(request));
  const { user, token, recoveryCodes } = await acceptInvitation(form, context);
  await setSessionCookie(token, context);
  return Response.json({ ...user, recovery_codes: recoveryCodes }, { status: 201 });
});
