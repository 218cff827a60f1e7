import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { parse, proof, rule } from "@/lib/protocol/schemas";
import { protectedRoute } from "@/lib/server/guards";
import { readForm } from "@/lib/server/http/body";
import { findBrowserSession } from "@/lib/server/http/session-cookie";
import { replaceCertificate } from "@/lib/server/keys/replace-certificate";

const upload = z.object({
  certificate: z.union([z.file(), z.string()], rule(phrase("rules.file"))),
});

export const POST = protectedRoute(
  async (request, session) => {
    const form = await readForm(request);
    // A thief can hold the body back until the owner's remedy has ended their copy of the cookie.
    if (!(await findBrowserSession(session.context))) throw new ECPAuthError("signed_out");
    const { certificate } = parse(upload, form);
    const file = new Uint8Array(await new Blob([certificate]).arrayBuffer());
    const isProved = "nonce_id" in form || "signature" in form;
    await replaceCertificate(session, file, isProved ? parse(proof, form) : null);
    return Response.json({ status: "ok" });
  },
  { fresh: true, signedOutStatus: 403 },
);
