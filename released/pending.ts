import type { ActionDetails } from "@/lib/protocol/action-text";
import { NonceNotFoundError } from "@/lib/protocol/errors";
import { database } from "@/lib/server/database";
import type { Session } from "@/lib/server/sign-in/sessions";

export * from "@/features/signed-actions/server/pending";

export async function findPendingDetails(
  session: Session,
  action: string,
  id: string,
): Promise<ActionDetails> {
  const pending = await database().pendingAction.findFirst({
    where: { id, sessionId: session.id, action },
    select: { input: true },
  });
  if (!pending) throw new NonceNotFoundError();
  return JSON.parse(pending.input) as ActionDetails;
}
