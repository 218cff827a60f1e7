import { account, has, parse, proof, resumable, secret } from "@/lib/protocol/schemas";
import { signInRoute } from "@/lib/server/http/route";
import { resume } from "@/lib/server/sign-in/resume";

const form = account.extend({ after: resumable });
const [byKey, byHeldKey] = [form.extend(proof.shape), form.extend({ key_password: secret })];

export const POST = signInRoute((body, context) =>
  resume(parse(has(body, "key_password") ? byHeldKey : byKey, body), context),
);
