import { cookies } from "next/headers";
import { z } from "zod";
import { LANGUAGE_COOKIE, LANGUAGES } from "@/lib/protocol/languages";
import { parse } from "@/lib/protocol/schemas";
import { SECONDS_PER_DAY } from "@/lib/protocol/time";
import { readJson } from "@/lib/server/http/body";
import { publicRoute } from "@/lib/server/http/route";
import { sessionCookie } from "@/lib/server/http/session-cookie";

const choice = z.object({ language: z.enum(Object.keys(LANGUAGES)) });

// A route, since Safari keeps a cookie that a script sets for only a week.
export const POST = publicRoute(async (request, context) => {
  const { language } = parse(choice, await readJson(request));
  const options = { ...sessionCookie(context).options, maxAge: 365 * SECONDS_PER_DAY };
  (await cookies()).set(LANGUAGE_COOKIE, language, options);
  return Response.json({ language });
});
