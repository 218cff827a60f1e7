// One user's key and state, read and changed as a whole.
import { createHash } from "node:crypto";
import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import * as schemas from "@/lib/protocol/schemas";
import { phrase } from "@/lib/protocol/words";
import type { KeyStore, StoredKey } from "./store";

const stateSchema = z.object({
  /** Random, and new whenever all sessions must end. */
  epoch: z.string(),
  /** The codes count only beside this key, in case something replaces it through `saveKey`. */
  fingerprint: z.string().optional(),
  codeHashes: z.array(z.string()),
  guesses: z.object({ count: z.number(), expiresAt: z.coerce.date() }).optional(),
});

export interface Holder extends Omit<z.output<typeof stateSchema>, "fingerprint"> {
  key: StoredKey | null;
  version: number;
}

/** With a `stamp`, a change is refused once the session that asks for it has ended. */
export interface Asker {
  id: string;
  stamp?: string;
}

const withId = z.object({ id: z.string(schemas.rule(phrase("rules.text"))) });
const MAX_TRIES = 10;

/** To Prisma, an id that is undefined means every row. */
export function parseId(id: unknown): string {
  return schemas.parse(withId, { id }).id;
}

export function keepsState(store: KeyStore): boolean {
  return Boolean(store.findState && store.saveState);
}

/** The state comes first, so that a change between the two reads fails the next save. */
export async function readHolder(store: KeyStore, id: string): Promise<Holder> {
  const stored = await store.findState?.(parseId(id));
  const key = (await store.findKey(parseId(id))) ?? null;
  if (!stored) return { key, epoch: "", codeHashes: [], version: 0 };
  const { fingerprint, ...state } = stateSchema.parse(JSON.parse(stored.text));
  const codeHashes = fingerprint === key?.fingerprint ? state.codeHashes : [];
  return { ...state, codeHashes, key, version: stored.version };
}

/** A session counts while it has its user's present stamp. Whoever never had a key has "". */
export function stampOf({ key, epoch }: Pick<Holder, "key" | "epoch">): string {
  if (!key && !epoch) return "";
  return createHash("sha256").update(`${key?.fingerprint} ${epoch}`).digest("hex").slice(0, 32);
}

/** Saves what `change` gives. If another request saved first, it asks `change` again. */
export async function changeHolder(
  store: KeyStore,
  { id, stamp }: Asker,
  change: (holder: Holder) => Holder,
): Promise<Holder> {
  if (!keepsState(store)) {
    const lack = "The app's store lacks findState and saveState, which this needs.";
    throw new ECPAuthError("feature_removed", lack);
  }
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const before = await readHolder(store, id);
    if (stamp !== undefined && stamp !== stampOf(before)) throw new ECPAuthError("signed_out");
    const after = change(before);
    const { key, epoch, codeHashes, guesses } = after;
    const text = JSON.stringify({ epoch, fingerprint: key?.fingerprint, codeHashes, guesses });
    if (await store.saveState?.(id, { text, version: before.version + 1 }, key)) return after;
  }
  throw new ECPAuthError("too_many_requests");
}
