import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { id, parse } from "@/lib/protocol/schemas";
import { protectedRoute } from "@/lib/server/guards";
import { attachment, PEM_TYPE } from "@/lib/server/http/route";
import { findOwnKey } from "@/lib/server/keys/keys";

export const GET = protectedRoute<RouteContext<"/ecp/keys/[id]/certificate">>(
  async (_request, session, { params }) => {
    const key = await findOwnKey(session, parse(z.object({ id }), await params).id);
    if (key.isSynced !== null)
      throw new ECPAuthError("not_found", phrase("passkeys.noCertificate"));
    return attachment(key.certificate, "certificate.pem", PEM_TYPE);
  },
  { signedOutStatus: 403 },
);
