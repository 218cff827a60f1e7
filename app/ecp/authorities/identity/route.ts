import { previewIdentity } from "@/features/authorities/server/preview";
import { enrolment, parse } from "@/lib/protocol/schemas";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";

const form = enrolment.pick({ certificate: true });

export const POST = publicRoute(async (request, context) => {
  const { certificate } = parse(form, await readJson(request));
  return Response.json(await previewIdentity(certificate, context));
});
