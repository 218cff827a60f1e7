import { parseRegistration } from "@/lib/protocol/schemas";
import { register, requireOpenRegistration } from "@/lib/server/accounts/register";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { setSessionCookie } from "@/lib/server/http/session-cookie";

export const POST = publicRoute(async (request, context) => {
  requireOpenRegistration();
  const form = parseRegistration(await readJson(request));
  const { user, token, recoveryCodes } = await register(form, context);
  await setSessionCookie(token, context);
  return Response.json({ ...user, recovery_codes: recoveryCodes }, { status: 201 });
});
