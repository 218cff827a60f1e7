import { account, code, parseWithKey } from "@/lib/protocol/schemas";
import { signInRoute } from "@/lib/server/http/route";
import { recoverKey } from "@/lib/server/recovery/recover";

const form = account.extend({ code });

export const POST = signInRoute((body, context) => recoverKey(parseWithKey(form, body), context));
