import { account, enrolment, parse } from "@/lib/protocol/schemas";
import { signInRoute } from "@/lib/server/http/route";
import { renewAndSignIn } from "@/lib/server/sign-in/renew";

const form = account.extend(enrolment.shape);

export const POST = signInRoute((body, context) => renewAndSignIn(parse(form, body), context));
