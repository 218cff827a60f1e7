import { signInRenewed } from "@/features/authorities/server/renew";
import { account, enrolment, parse } from "@/lib/protocol/schemas";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { setSessionCookie } from "@/lib/server/http/session-cookie";

const form = account.extend(enrolment.shape);

export const POST = publicRoute(async (request, context) => {
  const { user, token } = await signInRenewed(parse(form, await readJson(request)), context);
  await setSessionCookie(token, context);
  return Response.json(user);
});
