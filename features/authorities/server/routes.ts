import { account, enrolment, parse } from "@/lib/protocol/schemas";
import { jsonRoute, publicRoute, signInRoute } from "@/lib/server/http/route";
import { listAuthorityNames, previewIdentity } from "./preview";
import { signInRenewed } from "./renew";

export const names = publicRoute(async () => Response.json({ names: await listAuthorityNames() }));

export const identity = jsonRoute(enrolment.pick({ certificate: true }), (form, context) =>
  previewIdentity(form.certificate, context),
);

const renewal = account.extend(enrolment.shape);

export const renew = signInRoute((body, context) => signInRenewed(parse(renewal, body), context));
