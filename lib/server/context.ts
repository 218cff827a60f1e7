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
}

export interface User {
  id: string;
  username: string;
}
