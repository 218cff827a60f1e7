import { account, parse } from "@/lib/protocol/schemas";
import { checkNewAccount, requireOpenRegistration } from "@/lib/server/accounts/register";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { enforceRateLimit, perAddress } from "@/lib/server/limits/rate-limit";

export const POST = publicRoute(async (request, context) => {
  requireOpenRegistration();
  const form = parse(account, await readJson(request));
  await enforceRateLimit(perAddress("check", context), context.now);
  return Response.json({ username: await checkNewAccount(form) });
});
