import { publicRoute } from "@/lib/server/http/route";
import { newCertificateWindow } from "@/lib/server/keys/enrolment";

export const GET = publicRoute(async (_request, { now }) => {
  const { notBefore, notAfter } = newCertificateWindow(now);
  return Response.json({ not_before: notBefore, not_after: notAfter });
});
