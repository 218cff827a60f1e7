import english from "@/lib/protocol/english";

/** Everything that can happen to an account, and how the activity log words it in English. */
export const EVENT_LABELS = english.events;

export type EventType = keyof typeof EVENT_LABELS;

export interface SecurityEvent {
  type: EventType;
  user: { id: string; username: string };
  /** A few words for people, such as a key's name. It is the user's text: escape it in mail. */
  detail: string;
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
