import { account, code, parseWithKey } from "@/lib/protocol/schemas";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { setSessionCookie } from "@/lib/server/http/session-cookie";
import { recoverKey } from "@/lib/server/recovery/recover";

const form = account.extend({ code });

export const POST = publicRoute(async (request, context) => {
  const { user, token } = await recoverKey(parseWithKey(form, await readJson(request)), context);
  await setSessionCookie(token, context);
  return Response.json(user);
});
