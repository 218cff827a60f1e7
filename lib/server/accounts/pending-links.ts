import { createHash, randomBytes, randomUUID } from "node:crypto";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { EventType } from "@/lib/protocol/events";
import { phrase } from "@/lib/protocol/phrase";
import { foldUsername } from "@/lib/protocol/username";
import type { Context } from "../context";
import { database, type Queries } from "../database";
import { log } from "../log";
import { isInUse } from "../storage/feature-tables";
import { changeAccount, requireAdministrator } from "./change-account";
import { actorOf, storeEvent } from "./events";

export interface PendingLink {
  kind: "reset" | "invitation";
  username: string;
  expiresAt: Date;
  /** The administrator's name. A link from `ecp` has none. */
  issuer?: string;
}

/** Reset links first, since they open accounts that exist, and of each kind the newest first. */
export async function listLinks(now: Date): Promise<PendingLink[]> {
  const named = { select: { username: true } } as const;
  const pending = { where: { expiresAt: { gt: now } }, orderBy: { expiresAt: "desc" } } as const;
  const [resets, invitations] = await Promise.all([
    database().resetLink.findMany({ ...pending, include: { user: named, issuer: named } }),
    isInUse("invite_links")
      ? database().inviteLink.findMany({ ...pending, include: { issuer: named } })
      : [],
  ]);
  return [
    ...resets.map((link) => ({ ...link, ...link.user, kind: "reset" as const })),
    ...invitations.map((link) => ({ ...link, kind: "invitation" as const })),
  ].map(({ kind, username, expiresAt, issuer }) => ({
    kind,
    username,
    expiresAt,
    issuer: issuer?.username,
  }));
}

/** Ends the reset link and the invitation for this name, whoever made them. */
export async function cancelLink(name: string, context: Context): Promise<void> {
  const where = { foldedUsername: foldUsername(name) };
  const user = await database().user.findFirst({
    where: { ...where, resetLink: { isNot: null } },
    select: { id: true, username: true },
  });
  const invitation = await database().inviteLink.findUnique({ where });
  if (!user && !invitation) {
    throw new ECPAuthError("not_found", phrase("admin.noSuchLink", { name: JSON.stringify(name) }));
  }

  if (user) {
    await changeAccount({ user, context }, async (queries, record) => {
      requireCancelled(await queries.resetLink.deleteMany({ where: { userId: user.id } }));
      record("reset_link_cancelled");
    });
  }
  if (invitation) {
    await changeInvitation("invitation_cancelled", invitation.username, context, async (queries) =>
      requireCancelled(await queries.inviteLink.deleteMany({ where })),
    );
  }
}

/** The link may have been used meanwhile, and whoever cancels it must not think it harmless. */
function requireCancelled({ count }: { count: number }): void {
  if (count === 0) throw new ECPAuthError("not_found", phrase("admin.linkGone"));
}

/**
 * Call it in the change that takes the issuer's power. That holds their account's lock, as the
 * making of a link does, so no link slips in between.
 */
export async function endLinksMadeBy(queries: Queries, issuerId: string): Promise<void> {
  await queries.resetLink.deleteMany({ where: { issuerId } });
  // Also without that feature, which could come back while an invitation is still good.
  await queries.inviteLink.deleteMany({ where: { issuerId } });
}

/** An invitation has no account yet, so it is recorded on the administrator's own, or on none. */
export async function changeInvitation(
  type: EventType,
  username: string,
  context: Context,
  change: (queries: Queries) => Promise<unknown>,
): Promise<void> {
  const { by, ...own } = context;
  if (!by) {
    await database().$transaction(async (queries) => {
      await change(queries);
      const nobody = { id: randomUUID(), username };
      await storeEvent(queries, type, nobody, username, context, { invitee: username });
    });
    return log("info", type, { detail: username });
  }
  await changeAccount({ user: by, context: own }, async (queries, record) => {
    await requireAdministrator(queries, context);
    await change(queries);
    record(type, username, { invitee: username, actor: actorOf(context) });
  });
}

/** The secret of a one-time link. Only its hash is stored. */
export function createLinkToken(): { token: string; tokenHash: string } {
  const token = randomBytes(32).toString("base64url");
  return { token, tokenHash: hashLinkToken(token) };
}

export function hashLinkToken(token: string): string {
  return createHash("sha256").update(token).digest("hex");
}
