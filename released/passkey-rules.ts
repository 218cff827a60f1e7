import * as rules from "@/lib/server/sign-in/passkey-rules";

export type { PasskeyVerifier } from "@/lib/server/seams";
export * from "@/lib/server/sign-in/passkey-rules";

export function requireFileAllowed(
  user: { id: string; isPasskeyOnly?: boolean },
  now: Date,
  { untilFirst = false } = {},
): Promise<void> {
  return (untilFirst ? rules.refuseFileBesidePasskey : rules.requireFileAllowed)(user, now);
}
