import { link, parseWithKey, secret } from "@/lib/protocol/schemas";
import { signInRoute } from "@/lib/server/http/route";
import { resetAccount } from "@/lib/server/recovery/reset-links";

const form = link.extend({ password: secret });

export const POST = signInRoute((body, context) => resetAccount(parseWithKey(form, body), context));
