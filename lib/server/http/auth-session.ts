import "server-only";
import type { Session } from "../sessions";

/** What `auth()`, `useSession()` and `/api/auth/session` give. */
export interface AuthSession {
  user: { id: string; name: string };
  expires: string;
}

export function toAuthSession({ user, expiresAt }: Session): AuthSession {
  return { user: { id: user.id, name: user.username }, expires: expiresAt.toISOString() };
}
