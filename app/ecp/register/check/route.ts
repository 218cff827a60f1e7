import { newAccount, parse } from "@/lib/protocol/schemas";
import { parseProfile } from "@/lib/server/accounts/profile";
import { checkNewAccount, requireOpenRegistration } from "@/lib/server/accounts/register";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { enforceRateLimit, perAddress } from "@/lib/server/limits/rate-limit";

export const POST = publicRoute(async (request, context) => {
  requireOpenRegistration();
  const form = parse(newAccount, await readJson(request));
  await enforceRateLimit(perAddress("check", context), context.now);
  const username = await checkNewAccount(form);
  await parseProfile(form.profile);
  return Response.json({ username });
});
