import { cookies } from "next/headers";
import { z } from "zod";
import { LANGUAGE_COOKIE, LANGUAGES } from "@/lib/protocol/languages";
import { SECONDS_PER_DAY } from "@/lib/protocol/time";
import { jsonRoute } from "@/lib/server/http/route";
import { sessionCookie } from "@/lib/server/http/session-cookie";

const choice = z.object({ language: z.enum(Object.keys(LANGUAGES)) });

// A route, since Safari keeps a cookie that a script sets for only a week.
export const POST = jsonRoute(choice, async ({ language }, context) => {
  const options = { ...sessionCookie(context).options, maxAge: 365 * SECONDS_PER_DAY };
  (await cookies()).set(LANGUAGE_COOKIE, language, options);
  return { language };
});
