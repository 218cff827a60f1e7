import { parseRegistration } from "@/lib/protocol/schemas";
import { register, requireOpenRegistration } from "@/lib/server/accounts/register";
import { signInRoute } from "@/lib/server/http/route";

export const POST = signInRoute((body, context) => {
  requireOpenRegistration();
  return register(parseRegistration(body), context);
}, 201);
