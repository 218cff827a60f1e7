import "server-only";
import { randomBytes, randomUUID } from "node:crypto";
import { writeActionText, type ActionDetails } from "@/lib/protocol/action-text";
import {
  InvalidSignatureError,
  NonceExpiredError,
  NonceNotFoundError,
} from "@/lib/protocol/errors";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import type { AccessOptions } from "../access";
import { changeAccount } from "../change-account";
import { database } from "../database";
import type { Context } from "../context";
import { usableKeys } from "../keys";
import { enforceRateLimit } from "../rate-limit";
import type { Session } from "../sessions";
import { settings } from "../settings";
import { checkSigningKey, findSigningKey, NOT_USABLE, type Signed } from "./signing-key";

/** Writes the text to sign, and keeps the details: the client never sends them again. */
export async function prepareAction(
  { id: sessionId, user, context }: Session<Context & { origin: string }>,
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
  { id, signature, passkey }: Signed & { id: string },
  { isKept = false, ...needs }: { isKept?: boolean } & AccessOptions = {},
): Promise<{ receiptId: string; details: ActionDetails }> {
  const { user, context } = session;
  const { now } = context;
  const where = { id, sessionId: session.id, action };
  const pending = await database().pendingAction.findFirst({ where });
  if (!pending) throw new NonceNotFoundError();
  if (!isBefore(now, pending.expiresAt)) throw new NonceExpiredError();
  const { text } = pending;

  // A refusal leaves the text pending, so the user can pick the right file and sign it.
  const key = await findSigningKey(session, text, { signature, passkey });
  await checkSigningKey(session, key, needs);

  return changeAccount(session, async (queries, record) => {
    if ((await queries.pendingAction.deleteMany({ where })).count === 0) {
      throw new NonceNotFoundError();
    }
    const used = await queries.key.updateMany({
      where: { ...usableKeys(user.id, now), id: key.id },
      data: { lastUsedAt: now },
    });
    if (used.count === 0) throw new InvalidSignatureError(NOT_USABLE);

    const receipt = {
      id: randomUUID(),
      action,
      text,
      signature,
      certificate: key.certificate,
      chain: key.issued?.chain,
      assertion: passkey && {
        client_data: passkey.client_data,
        authenticator_data: passkey.authenticator_data,
      },
      createdAt: now,
    };
    await queries.receipt.createMany({ data: { ...receipt, userId: user.id } });
    if (isKept) await queries.keptReceipt.createMany({ data: { ...receipt, signerId: user.id } });
    record("action_signed", action);
    return { receiptId: receipt.id, details: JSON.parse(pending.input) as ActionDetails };
  });
}
