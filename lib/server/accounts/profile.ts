// The app's own part of a registration.
import type { z } from "zod";
import { AppError, ECPAuthError } from "@/lib/protocol/errors";
import { explainIssues } from "@/lib/protocol/schemas";
import { profile } from "../on-register";
import { causeOf } from "../storage/database-failure";

export async function parseProfile(given: unknown): Promise<z.output<typeof profile>> {
  const result = await profile.safeParseAsync(given ?? {});
  if (result.success) return result.data;
  throw new AppError("invalid_request", ...explainIssues(result.error.issues));
}

/** A unique column of the app's own has this value already. */
export function explainClash(error: Error): never {
  if (causeOf(error)?.kind !== "UniqueConstraintViolation") throw error;
  throw new ECPAuthError("profile_taken", undefined, { cause: error });
}
