import english from "@/lib/protocol/english";

/** Everything that can happen to an account, and how the activity log words it in English. */
export const EVENT_LABELS = english.events;

export type EventType = keyof typeof EVENT_LABELS;

/** Who acted. `user` is a browser that showed a factor of the account, and `site` its own clock. */
export interface EventActor {
  kind: "user" | "administrator" | "operator" | "authority" | "site";
  id?: string;
  name?: string;
}

export interface NamedKey {
  name: string;
  fingerprint?: string;
}

/** What happened, beyond the event's type. Each event has only what applies to it. */
export interface EventData {
  /** The key that it is about, or that was shown. */
  key?: NamedKey;
  formerName?: string;
  /** Why it failed: a refusal's code, or `wrong_code`. */
  cause?: string;
  role?: string;
  authority?: string;
  standing?: "revoked" | "held";
  /** A signed action's name. */
  action?: string;
  /** The name that an invitation is for. */
  invitee?: string;
  /** The administrator whose reset link was used. */
  linkBy?: string;
  addedKeys?: NamedKey[];
  /** Those that were revoked or replaced. */
  removedKeys?: NamedKey[];
  /** The first 20 of `endedSessionCount`. */
  endedSessions?: { address: string; userAgent: string }[];
  endedSessionCount?: number;
  /** What "Sign-in by key file" was switched to. */
  fileSignIn?: boolean;
}

export interface SecurityEvent {
  type: EventType;
  user: { id: string; username: string };
  /** A few words for people, such as a key's name. It is the user's text: escape it in mail. */
  detail: string;
  /** The same and more, as data. */
  data?: EventData;
  /** The administrator who made the change, on the admin page. */
  by?: { id: string; username: string };
  /** With `certificate_expiring`: when it ends. */
  endsAt?: Date;
  /** With `account_deleted`: what the hook's `findContact` gave, just before. */
  contact?: string | null;
  address: string;
  userAgent: string;
  time: Date;
}
