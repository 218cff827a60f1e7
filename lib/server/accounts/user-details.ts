// All that an administrator may know of one account.
import { phrase, type Words } from "@/lib/protocol/phrase";
import { withoutRequest } from "../context";
import { database } from "../database";
import type { Key } from "../generated/client";
import { findKeyFacts, keyRules } from "../keys/key-facts";
import { judgeKey, type KeyFacts } from "../keys/key-verdict";
import { listDevices, type Device } from "./devices";
import { findUser, type UserSummary } from "./directory";

interface Standing {
  standing: "usable" | "expired" | "held" | "revoked" | "refused";
  /** Why it does not sign in. */
  reason?: Words;
}

export type KeyDetails = Standing &
  Pick<Key, "id" | "name" | "fingerprint" | "notAfter" | "lastUsedAt"> & {
    isPasskey: boolean;
    authority?: string;
  };

export interface UserDetails {
  summary: UserSummary;
  keys: KeyDetails[];
  devices: Device[];
  codesLeft: number;
  /** Wrong passwords in a row, and the end of the delay that they have caused. */
  failedAttempts: number;
  lockedUntil: Date | null;
  isPasskeyOnly: boolean;
}

export async function findUserDetails(id: string, now: Date): Promise<UserDetails | undefined> {
  const [summary, facts, user] = await Promise.all([
    findUser(id, now),
    findKeyFacts(id),
    database().user.findUnique({
      where: { id },
      include: {
        keys: { include: { issued: true }, orderBy: { createdAt: "desc" } },
        _count: { select: { recoveryCodes: true } },
      },
    }),
  ]);
  if (!summary || !user) return undefined;
  const { failedAttempts, throttledUntil, isPasskeyOnly } = user;
  return {
    summary,
    keys: user.keys.map((key) => ({
      id: key.id,
      name: key.name,
      fingerprint: key.fingerprint,
      notAfter: key.notAfter,
      lastUsedAt: key.lastUsedAt,
      isPasskey: key.credentialId !== null,
      authority: key.issued?.authority,
      ...explainStanding(key, facts, now),
    })),
    devices: await listDevices({ user, context: withoutRequest(now) }),
    codesLeft: user._count.recoveryCodes,
    failedAttempts,
    lockedUntil: throttledUntil && throttledUntil > now ? throttledUntil : null,
    isPasskeyOnly,
  };
}

/** `judgeKey` decides. This words its refusal for someone other than the key's holder. */
function explainStanding({ id, revokedAt }: Key, keys: KeyFacts[], now: Date): Standing {
  const key = keys.find(({ keyId }) => keyId === id);
  const because = (standing: Standing["standing"], reason: Words): Standing => ({
    standing,
    reason,
  });
  if (!key) return because("revoked", phrase("users.givenUp", { time: revokedAt ?? now }));
  const { refusal } = judgeKey(id, keys, keyRules(now));
  if (!refusal) return { standing: "usable" };

  const { authority, standing, notBefore, notAfter } = key;
  if (refusal.code === "feature_removed") return because("refused", phrase("users.noFeature"));
  if (key.isCompromised) return because("revoked", phrase("users.leaked"));
  if (standing === "revoked") return because(standing, phrase("users.revokedBy", { authority }));
  if (standing === "held") return because(standing, phrase("users.heldBy", { authority }));
  if (standing === "removed") return because("refused", phrase("users.removed", { authority }));
  if (notAfter < now) return because("expired", phrase("certificates.endedOn", { time: notAfter }));
  if (now < notBefore)
    return because("refused", phrase("certificates.startsOn", { time: notBefore }));
  return because("refused", phrase(key.credentialId ? "users.noSponsor" : "users.selfSigned"));
}
