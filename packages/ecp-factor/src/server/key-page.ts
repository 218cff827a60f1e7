// What `KeyPage` may ask for, whichever library keeps the sessions.
import { ECPAuthError } from "@/lib/protocol/errors";
import * as life from "./life-cycle";
import { verify } from "./proofs";
import type { KeyStore } from "./store";

/** Someone with a session, or with a ticket: the first factor held, and the key has yet to sign. */
export interface Visitor extends life.KeyUser {
  stamp: string;
  isPending: boolean;
}

export interface PageStatus extends Omit<life.KeyStatus, "stamp"> {
  username: string;
  isPending: boolean;
  /** Where the sign-in was going. */
  next?: string;
  needsPassword?: boolean;
}

interface Outcome {
  /** The visitor gets a new session, with this stamp. */
  stamp?: string;
  recoveryCodes?: string[];
}

type Step = (store: KeyStore, visitor: Visitor, sent: unknown) => Promise<Outcome>;

/** Long enough to make and save a new key, in a recovery. */
export const TICKET_SECONDS = 600;

const STEPS = {
  async enrol(store, visitor, sent) {
    requireSession(visitor);
    const { recoveryCodes, stamp } = await life.enrol(store, visitor, sent);
    return { recoveryCodes, stamp: stamp ?? (await life.status(store, visitor.id)).stamp };
  },
  async verify(store, visitor, sent) {
    await verify(store, visitor.id, sent);
    return visitor.isPending ? { stamp: visitor.stamp } : {};
  },
  async renew(store, visitor, sent) {
    await life.renew(store, visitor, sent);
    return visitor.isPending ? { stamp: visitor.stamp } : {};
  },
  async recover(store, visitor, sent) {
    return { stamp: (await life.recover(store, visitor, sent)).stamp };
  },
  async codes(store, visitor, sent) {
    requireSession(visitor);
    return { recoveryCodes: await life.renewCodes(store, visitor, sent) };
  },
} satisfies Record<string, Step>;

export type StepName = keyof typeof STEPS;

export function isStepName(name: string): name is StepName {
  return Object.hasOwn(STEPS, name);
}

function requireSession({ isPending }: Visitor): void {
  if (isPending) throw new ECPAuthError("signed_out");
}

/** A reset or a recovery ends tickets as it ends sessions. */
export async function describeVisitor(store: KeyStore, visitor: Visitor): Promise<PageStatus> {
  const { stamp, key } = await life.status(store, visitor.id);
  if (stamp !== visitor.stamp) throw new ECPAuthError("signed_out");
  return { username: visitor.username, isPending: visitor.isPending, key };
}

export async function takeStep(
  name: StepName,
  store: KeyStore,
  visitor: Visitor,
  sent: unknown,
): Promise<Outcome> {
  await describeVisitor(store, visitor);
  return STEPS[name](store, visitor, sent);
}
