import { ECPAuthError } from "@/lib/protocol/errors";
import type { AnyEnrolment } from "@/lib/protocol/schemas";
import { addSeconds, SECONDS_PER_DAY } from "@/lib/protocol/time";
import { foldUsername, parseUsername } from "@/lib/protocol/username";
import * as links from "@/lib/server/accounts/pending-links";
import { createAccount, requireFreeName, type NewAccount } from "@/lib/server/accounts/register";
import type { Context } from "@/lib/server/context";
import { database } from "@/lib/server/database";
import { enforceRateLimit, perAddress } from "@/lib/server/limits/rate-limit";
import type { Invitation } from "@/lib/server/seams";

const LIFETIME_SECONDS = 7 * SECONDS_PER_DAY;

/** Takes the place of any earlier invitation for the name. No account exists until it is used. */
export async function inviteUser(name: string, context: Context): Promise<Invitation> {
  const username = parseUsername(name);
  await requireFreeName(username);
  const { token, tokenHash } = links.createLinkToken();
  const expiresAt = addSeconds(context.now, LIFETIME_SECONDS);
  const link = { username, tokenHash, expiresAt, issuerId: context.by?.id ?? null };
  const where = { foldedUsername: foldUsername(username) };
  await links.changeInvitation("user_invited", username, context, (queries) =>
    queries.inviteLink.upsert({ where, create: { ...where, ...link }, update: link }),
  );
  return { username, token, expiresAt };
}

/** The name that this link is for. Looking does not use it up. */
export async function checkInvitation(token: string, context: Context): Promise<string> {
  await enforceRateLimit(perAddress("invite", context), context.now);
  const link = await database().inviteLink.findFirst({
    where: { tokenHash: links.hashLinkToken(token), expiresAt: { gt: context.now } },
    select: { username: true },
  });
  if (!link) throw new ECPAuthError("invitation_invalid");
  await requireFreeName(link.username);
  return link.username;
}

export async function acceptInvitation(
  { token, ...form }: AnyEnrolment & { token: string; password: string; profile?: unknown },
  context: Context,
): Promise<NewAccount> {
  const username = await checkInvitation(token, context);
  return createAccount({ ...form, username }, context, async (queries) => {
    const where = { tokenHash: links.hashLinkToken(token) };
    const { count } = await queries.inviteLink.deleteMany({ where });
    if (count === 0) throw new ECPAuthError("invitation_invalid");
  });
}
