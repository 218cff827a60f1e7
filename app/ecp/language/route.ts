import { cookies } from "next/headers";
import { z } from "zod";
import { LANGUAGE_COOKIE, LANGUAGES, loadMessages, type Language } from "@/lib/protocol/languages";
import { parse } from "@/lib/protocol/schemas";
import { SECONDS_PER_DAY } from "@/lib/protocol/time";
import { cataloguePath } from "@/lib/server/http/catalogue";
import { jsonRoute, publicRoute } from "@/lib/server/http/route";
import { sessionCookie } from "@/lib/server/http/session-cookie";

const choice = z.object({ language: z.enum(Object.keys(LANGUAGES) as Language[]) });
const FOR_A_YEAR = { "Cache-Control": "public, max-age=31536000, s-maxage=31536000, immutable" };

export const GET = publicRoute(async ({ nextUrl }) => {
  const { language } = parse(choice, Object.fromEntries(nextUrl.searchParams));
  // A page of another deployment gets these messages too, but no cache may keep them for it.
  const isCurrent = (await cataloguePath(language)).endsWith(`/${nextUrl.search}`);
  return Response.json(await loadMessages(language), { headers: isCurrent ? FOR_A_YEAR : {} });
});

// A route, since Safari keeps a cookie that a script sets for only a week.
export const POST = jsonRoute(choice, async ({ language }, context) => {
  const options = { ...sessionCookie(context).options, maxAge: 365 * SECONDS_PER_DAY };
  (await cookies()).set(LANGUAGE_COOKIE, language, options);
  return { language };
});
