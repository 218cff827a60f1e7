import { z } from "zod";
import type { ActionResult } from "@/lib/protocol/action-result";
import type { ActionDetails, ActionOutcome, ActionStep } from "@/lib/protocol/action-text";
import { ECPAuthError } from "@/lib/protocol/errors";
import { assertion, id, parse, signature } from "@/lib/protocol/schemas";
import { protectedAction, type AccessOptions, type RequestSession } from "@/lib/server/guards";
import { acceptSignature, prepareAction, requireUnsigned } from "./pending";

type Check<Details, Verdict> = (
  details: Details,
  asking: { session: RequestSession },
) => Promise<Verdict>;

interface Definition<Details extends ActionDetails, Value> extends AccessOptions {
  /** Stands in the signed text, and tells this action from every other: give each its own. */
  name: string;
  /** Every field that this schema gives is shown and signed. `run` gets no other input. */
  details: z.ZodType<Details>;
  /**
   * Refuses by throwing, or by giving false. It runs before the text is offered, and again before
   * the receipt is stored.
   */
  authorize?: Check<Details, void> | Check<Details, boolean>;
  /**
   * Names the thing that is signed, such as a claim's id. Each is then signed once at most, whoever
   * tries and on whichever instance.
   */
  once?: (details: Details, asking: { session: RequestSession }) => string;
  /** Keeps a copy of each receipt for the operator, also once the signer's account is deleted. */
  keepReceipts?: boolean;
  /** Runs at most once for a signature, after the receipt is stored. */
  run: (details: Details, signed: { session: RequestSession; receiptId: string }) => Promise<Value>;
}

const step = z.union([
  z.object({ id, signature, passkey: assertion.optional() }),
  z.strictObject({ input: z.unknown() }),
]);

/** Makes a server action that runs only once the user has signed its details with a key. */
export function signedAction<Details extends ActionDetails, Value>({
  name,
  details: schema,
  authorize,
  once,
  keepReceipts: isKept = false,
  run,
  ...guard
}: Definition<Details, Value>): (step: ActionStep) => Promise<ActionResult<ActionOutcome<Value>>> {
  /** Refuses what this user may not sign, or is signed already. Gives the name from `once`. */
  async function admit(details: Details, session: RequestSession): Promise<string | undefined> {
    const verdict = await authorize?.(details, { session });
    if (verdict !== undefined && verdict !== true) throw new ECPAuthError("forbidden");
    if (!once) return undefined;
    const thing: unknown = once(details, { session });
    if (typeof thing !== "string") throw new TypeError(`The "once" of ${name} must give a string.`);
    await requireUnsigned(name, thing);
    return thing;
  }

  return protectedAction(
    step,
    async (asked, session): Promise<ActionOutcome<Value>> => {
      if ("input" in asked) {
        const details = parse(schema, asked.input);
        await admit(details, session);
        return { ...(await prepareAction(session, name, details)), isKept };
      }
      const terms = { ...guard, isKept, admit: (it: unknown) => admit(it as Details, session) };
      const { receiptId, details } = await acceptSignature(session, name, asked, terms);
      return { receiptId, value: await run(details as Details, { session, receiptId }) };
    },
    guard,
  );
}
