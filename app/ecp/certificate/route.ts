import { z } from "zod";
import { phrase } from "@/lib/protocol/phrase";
import { parse, proof, rule } from "@/lib/protocol/schemas";
import { protectedRoute } from "@/lib/server/guards";
import { readForm } from "@/lib/server/http/body";
import { replaceCertificate } from "@/lib/server/replace-certificate";

const upload = z.object({
  certificate: z.union([z.file(), z.string()], rule(phrase("rules.file"))),
});

export const POST = protectedRoute(
  async (request, session) => {
    const form = await readForm(request);
    const { certificate } = parse(upload, form);
    const file = new Uint8Array(await new Blob([certificate]).arrayBuffer());
    const isProved = "nonce_id" in form || "signature" in form;
    await replaceCertificate(session, file, isProved ? parse(proof, form) : null);
    return Response.json({ status: "ok" });
  },
  { fresh: true, signedOutStatus: 403 },
);
