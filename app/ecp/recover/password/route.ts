import { code, enrolment, parse, proof, secret, username } from "@/lib/protocol/schemas";
import { signInRoute } from "@/lib/server/http/route";
import { recoverPassword } from "@/lib/server/recovery/recover";

const certificate = enrolment.shape.certificate.optional();
const form = proof.extend({ username, code, new_password: secret, certificate });

export const POST = signInRoute((body, context) => recoverPassword(parse(form, body), context));
