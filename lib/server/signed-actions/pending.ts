import "server-only";
import { randomBytes, randomUUID } from "node:crypto";
import { verifySignature } from "@/lib/keys/signature";
import { writeActionText, type ActionDetails } from "@/lib/protocol/action-text";
import {
  InvalidSignatureError,
  NonceExpiredError,
  NonceNotFoundError,
} from "@/lib/protocol/errors";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { changeAccount } from "../change-account";
import { database } from "../database";
import type { RequestSession } from "../guards";
import { usableKeys } from "../keys";
import { enforceRateLimit } from "../rate-limit";
import type { Session } from "../sessions";
import { settings } from "../settings";

/** Writes the text to sign, and keeps the details: the client never sends them again. */
export async function prepareAction(
  { id: sessionId, user, context }: RequestSession,
  action: string,
  details: ActionDetails,
): Promise<{ id: string; text: string }> {
  const { now, origin } = context;
  await enforceRateLimit({ bucket: `action:${user.id}`, limit: 30, windowSeconds: 60 }, now);
  const nonce = randomBytes(32).toString("hex");
  return database().pendingAction.create({
    data: {
      sessionId,
      action,
      input: JSON.stringify(details),
      text: writeActionText({ origin, username: user.username, action, time: now, nonce }, details),
      expiresAt: addSeconds(now, settings().ECP_NONCE_LIFETIME_SECONDS),
    },
    select: { id: true, text: true },
  });
}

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

/** Trades a pending action and its signature for a receipt, once, and gives the signed details. */
export async function acceptSignature(
  session: Session,
  action: string,
  { id, signature }: { id: string; signature: string },
  { isKept = false } = {},
): Promise<{ receiptId: string; details: ActionDetails }> {
  const { user, context } = session;
  return changeAccount(session, async (queries, record) => {
    const [pending] = await queries.$queryRaw<{ input: string; text: string; expiresAt: Date }[]>`
      DELETE FROM pending_actions
      WHERE id = ${id}::uuid AND session_id = ${session.id}::uuid AND action = ${action}
      RETURNING input, text, expires_at AS "expiresAt"`;
    if (!pending) throw new NonceNotFoundError();
    if (!isBefore(context.now, pending.expiresAt)) throw new NonceExpiredError();
    const { text } = pending;

    const keys = await queries.key.findMany({
      where: usableKeys(user.id, context.now),
      select: { id: true, spki: true, certificate: true },
    });
    for (const { id: keyId, spki, certificate } of keys) {
      if (!(await verifySignature(spki, text, signature))) continue;
      await queries.key.update({ where: { id: keyId }, data: { lastUsedAt: context.now } });
      const receipt = {
        id: randomUUID(),
        action,
        text,
        signature,
        certificate,
        createdAt: context.now,
      };
      await queries.receipt.createMany({ data: { ...receipt, userId: user.id } });
      if (isKept) await queries.keptReceipt.createMany({ data: { ...receipt, signerId: user.id } });
      record("action_signed", action);
      return { receiptId: receipt.id, details: JSON.parse(pending.input) as ActionDetails };
    }
    // This undoes the deletion, so the user can pick the right file and sign the same text.
    throw new InvalidSignatureError("That is not one of your account's usable keys.");
  });
}
