import { useRef } from "react";
import { LostAnswerError } from "@/lib/browser/way-in";
import { hasCode } from "@/lib/protocol/errors";

/** What a second try is told if the first has arrived after all. */
const SPENT = [
  "username_taken",
  "profile_taken",
  "recovery_failed",
  "reset_link_invalid",
  "invitation_invalid",
];

/** Gives a function that runs a form's step. Once an answer is lost, it finds out what happened. */
export function useCatchUp(): (step: () => Promise<void>) => Promise<void> {
  const lost = useRef<LostAnswerError>(undefined);
  return async (step) => {
    if (await lost.current?.findOut()) return;
    try {
      await step();
    } catch (error) {
      if (error instanceof LostAnswerError) lost.current = error;
      else if (!hasCode(error, ...SPENT)) throw error;
      if (await lost.current?.findOut()) return;
      throw error instanceof LostAnswerError ? error.cause : error;
    }
  };
}
