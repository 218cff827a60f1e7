import { features } from "@/features/server";
import { ECPAuthError, hasCode } from "@/lib/protocol/errors";
import type { AnyEnrolment } from "@/lib/protocol/schemas";
import { addSeconds } from "@/lib/protocol/time";
import { changeAccount } from "../accounts/change-account";
import { createLinkToken, hashLinkToken } from "../accounts/pending-links";
import type { Context, User } from "../context";
import { database } from "../database";
import { enrolOnlyKey, verifyNewKey } from "../keys/enrolment";
import { findKeyFacts } from "../keys/key-facts";
import { enforceRateLimit, perAddress } from "../limits/rate-limit";
import { openSession, type OpenedSession } from "../sign-in/open-session";
import { checkNewPassword, hashPassword, storePassword } from "../sign-in/passwords";
import { issueRecoveryCodes } from "./codes";

const LIFETIME_SECONDS = 60 * 60;

export interface ResetLink {
  token: string;
  expiresAt: Date;
  /** The authorities that have shut the user out. The link overrules them, so its maker must know. */
  shutOutBy: string[];
}

/** Takes the place of any earlier link. Nothing else changes until the link is used. */
export async function issueResetLink(user: User, context: Context): Promise<ResetLink> {
  const voucher = await features.voucher?.();
  // A link is the way in that is left while an authority is out of reach.
  await voucher?.recheckHolder?.(user.id, context.now).catch((error: unknown) => {
    if (!hasCode(error, "revocation_unavailable")) throw error;
  });
  const { token, tokenHash } = createLinkToken();
  const expiresAt = addSeconds(context.now, LIFETIME_SECONDS);
  const link = { tokenHash, expiresAt, issuerId: context.by?.id ?? null };
  return changeAccount({ user, context }, async (queries, record) => {
    const where = { userId: user.id };
    await queries.resetLink.upsert({ where, create: { ...where, ...link }, update: link });
    record("reset_link_issued");
    return { token, expiresAt, shutOutBy: (await voucher?.findShutOuts?.(queries, user.id)) ?? [] };
  });
}

/** Whose link this is. Looking does not use it up. */
export async function checkResetLink(token: string, context: Context): Promise<User> {
  await enforceRateLimit(perAddress("reset", context), context.now);
  const user = await database().user.findFirst({
    where: { resetLink: { tokenHash: hashLinkToken(token), expiresAt: { gt: context.now } } },
    select: { id: true, username: true, disabledAt: true },
  });
  if (!user) throw new ECPAuthError("reset_link_invalid");
  if (user.disabledAt) throw new ECPAuthError("account_disabled");
  return { id: user.id, username: user.username };
}

/** The authority whose certificate a reset with another key would bar from the account for good. */
export async function findIssuerAtStake(userId: string): Promise<string | undefined> {
  const keys = await findKeyFacts(userId);
  return keys.find(({ standing }) => standing === "good" || standing === "held")?.authority;
}

/** Replaces the password, the keys, the recovery codes and the sign-ins. */
export async function resetAccount(
  form: AnyEnrolment & { token: string; password: string },
  context: Context,
): Promise<OpenedSession & { recoveryCodes: string[] }> {
  const user = await checkResetLink(form.token, context);
  await checkNewPassword(form.password, user.username);
  const certificate = await verifyNewKey(form, user.username, context);
  const passwordHash = await hashPassword(form.password);

  return changeAccount({ user, context }, async (queries, record) => {
    const where = { tokenHash: hashLinkToken(form.token) };
    const link = await queries.resetLink.findUnique({ where, select: { issuer: true } });
    const spent = await queries.resetLink.deleteMany({ where });
    if (spent.count === 0) throw new ECPAuthError("reset_link_invalid");
    await queries.session.deleteMany({ where: { userId: user.id } });
    const changed = await storePassword(queries, user.id, passwordHash);
    const key = await enrolOnlyKey(queries, user.id, certificate, context.now);
    const recoveryCodes = await issueRecoveryCodes(queries, user.id);
    record("account_reset", "", { key, linkBy: link?.issuer?.username });
    return { ...(await openSession(changed, key, context, queries)), recoveryCodes };
  });
}
