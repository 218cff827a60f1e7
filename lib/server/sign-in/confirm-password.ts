import "server-only";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { EventType } from "@/lib/protocol/events";
import { recordEvent } from "../accounts/events";
import { database } from "../database";
import { checkPassword, type PasswordState } from "./passwords";
import type { Session } from "./sessions";

/** Checks the password of someone who is signed in, under the same throttle as a sign-in. */
export async function confirmPassword(
  { user, context }: Session,
  password: string,
  failure: EventType = "password_check_failed",
): Promise<PasswordState> {
  const state = await database().user.findUnique({
    where: { id: user.id },
    select: { id: true, passwordHash: true, passwordVersion: true, throttledUntil: true },
  });
  if (!state) throw new ECPAuthError("signed_out");
  try {
    await checkPassword(state, password, context.now);
  } catch (error) {
    if (error instanceof ECPAuthError && error.code === "wrong_password") {
      await recordEvent(failure, user, "wrong password", context);
    }
    throw error;
  }
  return state;
}
