import { addFirstPasskey } from "@/features/passkeys/server/first-passkey";
import { credentials, parse, passkeyEnrolment } from "@/lib/protocol/schemas";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { setSessionCookie } from "@/lib/server/http/session-cookie";

const form = credentials.extend({ new_passkey: passkeyEnrolment });

export const POST = publicRoute(async (request, context) => {
  const { user, token } = await addFirstPasskey(parse(form, await readJson(request)), context);
  await setSessionCookie(token, context);
  return Response.json(user);
});
