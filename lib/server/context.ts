import "server-only";

/** Who is asking, and when. Rules take the time from here and never read the clock. */
export interface Context {
  address: string;
  userAgent: string;
  now: Date;
  /** This site's origin. Without it, no passkey is made. */
  origin?: string;
  /** The administrator who asks, where the account is someone else's. */
  by?: User;
  /** The role for which the guard let them in. A change is refused if they have lost it since. */
  byRole?: string;
}

/** For the operator's commands, and for what the site does by itself. */
export function withoutRequest(now = new Date()): Context {
  return { address: "", userAgent: "", now };
}

export interface User {
  id: string;
  username: string;
}
