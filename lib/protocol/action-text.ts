import type { Assertion } from "./passkey";

export type ActionDetails = Record<string, string | number | boolean>;

export interface ActionHeading {
  origin: string;
  username: string;
  action: string;
  time: Date;
  nonce: string;
}

/** What a signed action's server function is asked, and what it answers, in its two steps. */
export type ActionStep =
  { input: unknown } | { id: string; signature: string; passkey?: Assertion };
export type ActionOutcome<Value> =
  { id: string; text: string; isKept?: boolean } | { receiptId: string; value: Value };

// Controls, line and paragraph separators, direction overrides, and whatever else is not drawn.
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/gu;

function reveal(text: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(UNSEEN, (character) => character.split("").map(escape).join(""));
}

/**
 * The text that the user reads and signs. Each detail is JSON on one indented line, so it cannot
 * pose as another line. A sign-in signs 64 hex characters, which this text never is.
 */
export function writeActionText(heading: ActionHeading, details: ActionDetails): string {
  const lines = [
    "Signed action",
    `Origin: ${heading.origin}`,
    `User: ${heading.username}`,
    `Action: ${heading.action}`,
    "Details:",
    ...Object.entries(details).map(
      ([name, value]) =>
        `  ${/^\w+$/.test(name) ? name : JSON.stringify(name)}: ${JSON.stringify(value)}`,
    ),
    `Time: ${heading.time.toISOString()}`,
    `Nonce: ${heading.nonce}`,
  ];
  return lines.map((line) => `${reveal(line)}\n`).join("");
}

/** The name of the detail whose whole value is this hash. A longer text could only quote it. */
export function findDetail(text: string, hash: string): string | undefined {
  return new RegExp(`^ {2}(\\w+|"[^"]*"): "(sha-?256:)?${hash}"$`, "im").exec(text)?.[1];
}

const ACTION_TEXT =
  /^Signed action\nOrigin: (.+)\nUser: (.+)\nAction: (.+)\nDetails:\n(?: {2}.+\n)*Time: (.+)\nNonce: ([0-9a-f]{64})\n$/;

/** Null for anything that `writeActionText` could not have written. */
export function readActionText(text: string): ActionHeading | null {
  const [, origin, username, action, time = "", nonce] = ACTION_TEXT.exec(text) ?? [];
  if (!origin || !username || !action || !nonce || Number.isNaN(Date.parse(time))) return null;
  if (text.split("\n").some((line) => reveal(line) !== line)) return null;
  // A joiner is the one unseen character that a username may hold.
  const name = username.replaceAll("\\u200c", "\u200c").replaceAll("\\u200d", "\u200d");
  return { origin, username: name, action, time: new Date(time), nonce };
}
