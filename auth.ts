import { currentSession } from "@/lib/server/guards";
import { toAuthSession, type AuthSession } from "@/lib/server/http/auth-session";

/** The sign-in in Auth.js's shape, or null. It refuses nobody: the guards do that. */
export async function auth(): Promise<AuthSession | null> {
  const session = await currentSession();
  return session && toAuthSession(session);
}
