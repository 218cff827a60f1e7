import { createHash, randomBytes, randomUUID } from "node:crypto";
import { signedParts } from "@/lib/keys/receipt";
import { writeActionText, type ActionDetails } from "@/lib/protocol/action-text";
import { ECPAuthError, NonceExpiredError, NonceNotFoundError } from "@/lib/protocol/errors";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { changeAccount } from "@/lib/server/accounts/change-account";
import type { Context } from "@/lib/server/context";
import { database } from "@/lib/server/database";
import { findUsableKeys } from "@/lib/server/keys/key-facts";
import { enforceRateLimit } from "@/lib/server/limits/rate-limit";
import { settings } from "@/lib/server/settings";
import type { AccessOptions } from "@/lib/server/sign-in/access";
import type { Session } from "@/lib/server/sign-in/sessions";
import { checkSigningKey, findSigningKey, notUsable, type Signed } from "./signing-key";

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

/** Spares someone a signature that would come too late. `acceptSignature` is what decides. */
export async function requireUnsigned(action: string, thing: string): Promise<void> {
  if (await database().signedOnce.count({ where: { action, thing: hashThing(thing) } })) {
    throw new ECPAuthError("already_signed");
  }
}

/** So that any text fits an index. */
function hashThing(thing: string): string {
  return createHash("sha256").update(JSON.stringify(thing)).digest("hex");
}

interface Terms extends AccessOptions {
  isKept?: boolean;
  /** Refuses details that may not be signed. Gives the thing's name, if it is signed only once. */
  admit?: (details: ActionDetails) => Promise<string | undefined>;
}

/** Trades a pending action and its signature for a receipt, once, and gives the signed details. */
export async function acceptSignature(
  session: Session,
  action: string,
  { id, signature, passkey }: Signed & { id: string },
  { isKept = false, admit, ...needs }: Terms = {},
): Promise<{ receiptId: string; details: ActionDetails }> {
  const { user, context } = session;
  const { now } = context;
  const where = { id, sessionId: session.id, action };
  const pending = await database().pendingAction.findFirst({ where });
  if (!pending) throw new NonceNotFoundError();
  const details = JSON.parse(pending.input) as ActionDetails;
  const thing = await admit?.(details);
  if (!isBefore(now, pending.expiresAt)) throw new NonceExpiredError();
  const { text } = pending;

  // A refusal leaves the text pending, so the user can pick the right file and sign it.
  const key = await findSigningKey(session, text, { signature, passkey });
  await checkSigningKey(session, key, needs);

  return changeAccount(session, async (queries, record) => {
    if ((await queries.pendingAction.deleteMany({ where })).count === 0) {
      throw new NonceNotFoundError();
    }
    if (!(await findUsableKeys(user.id, now, queries)).some(({ keyId }) => keyId === key.id)) {
      throw notUsable();
    }
    await queries.key.update({ where: { id: key.id }, data: { lastUsedAt: now } });

    const receipt = {
      id: randomUUID(),
      action,
      text,
      signature,
      certificate: key.certificate,
      chain: key.issued?.chain,
      assertion: passkey && signedParts.parse(passkey),
      createdAt: now,
    };
    if (thing !== undefined) {
      const data = { action, thing: hashThing(thing), receiptId: receipt.id };
      const { count } = await queries.signedOnce.createMany({ data, skipDuplicates: true });
      if (count === 0) throw new ECPAuthError("already_signed");
    }
    await queries.receipt.createMany({ data: { ...receipt, userId: user.id } });
    if (isKept) await queries.keptReceipt.createMany({ data: { ...receipt, signerId: user.id } });
    record("action_signed", action, { action, key });
    return { receiptId: receipt.id, details };
  });
}
