import "server-only";
import type { Identity } from "@/lib/protocol/identity";
import type { Session } from "../sign-in/sessions";

/** What `auth()`, `useSession()` and `/api/auth/session` give. */
export interface AuthSession {
  user: { id: string; name: string };
  identity?: Identity;
  expires: string;
}

export function toAuthSession({ user, identity, expiresAt }: Session): AuthSession {
  return {
    user: { id: user.id, name: user.username },
    ...(identity && { identity }),
    expires: expiresAt.toISOString(),
  };
}
