import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { parse, rule } from "@/lib/protocol/schemas";
import { protectedRoute } from "@/lib/server/guards";
import { attachment, PEM_TYPE, requireDeliberateRequest } from "@/lib/server/http/route";
import * as held from "@/lib/server/keys/server-made-keys";

const name = z.enum(held.HELD_FILE_NAMES, rule(phrase("rules.heldFile")));
const query = z.object({ file: name.optional(), keep: z.string().optional() });

export const GET = protectedRoute(
  async (request, session) => {
    const { file, keep } = parse(query, Object.fromEntries(request.nextUrl.searchParams));
    const names = file ? [file] : held.HELD_FILE_NAMES;

    // Next.js answers HEAD with this handler too.
    if (request.method === "HEAD") {
      const left = await held.listHeldFiles(session);
      return new Response(null, { status: names.some((name) => left.includes(name)) ? 200 : 404 });
    }

    requireDeliberateRequest(request);
    const read = keep === undefined ? held.takeHeldFiles : held.readHeldFiles;
    const { private_key = null, certificate = null } = await read(session, names);
    const pem = private_key ?? certificate;
    if (!pem) throw new ECPAuthError("not_found", phrase("reasons.nothingHeld"));
    return file
      ? attachment(pem, `${file}.pem`, PEM_TYPE)
      : Response.json({ private_key, certificate });
  },
  { signedOutStatus: 403 },
);
