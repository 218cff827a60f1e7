"use server";

import { inviteUser } from "@/features/invitations/server/invitations";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { confirmed, text, username } from "@/lib/protocol/schemas";
import type { Actor } from "@/lib/server/accounts/change-account";
import { actOnUser, disableUser, enableUser, signOutUser } from "@/lib/server/accounts/operator";
import { cancelLink } from "@/lib/server/accounts/pending-links";
import type { Context } from "@/lib/server/context";
import { protectedAction, type RequestSession } from "@/lib/server/guards";
import { issueResetLink } from "@/lib/server/recovery/reset-links";
import { addRole, ADMIN_ROLE, removeRole } from "@/lib/server/roles";

export interface IssuedLink {
  url: string;
  expiresAt: Date;
}

const GUARD = { role: ADMIN_ROLE, sensitive: true };
const named = confirmed.extend({ username });
const grant = named.extend({ role: text(64) });

export const inviteAction = protectedAction(
  named,
  async (form, session) => {
    const link = await inviteUser(form.username, askedBy(session));
    return toLink("/invite", link, session);
  },
  GUARD,
);

export const resetLinkAction = protectedAction(
  named,
  async (form, session) => {
    const { user, context } = await actOnOther(form.username, session);
    return toLink("/reset", await issueResetLink(user, context), session);
  },
  GUARD,
);

export const cancelLinkAction = protectedAction(
  named,
  (form, session) => cancelLink(form.username, askedBy(session)),
  GUARD,
);

export const disableUserAction = protectedAction(
  named,
  async (form, session) => disableUser(await actOnOther(form.username, session)),
  GUARD,
);

export const enableUserAction = protectedAction(
  named,
  async (form, session) => enableUser(await actOnOther(form.username, session)),
  GUARD,
);

export const signOutUserAction = protectedAction(
  named,
  async (form, session) => signOutUser(await actOnOther(form.username, session)),
  GUARD,
);

export const addRoleAction = protectedAction(
  grant,
  async (form, session) => addRole(await actOn(form.username, session), form.role),
  GUARD,
);

export const removeRoleAction = protectedAction(
  grant,
  async ({ username, role }, session) =>
    removeRole(await (role === ADMIN_ROLE ? actOnOther : actOn)(username, session), role),
  GUARD,
);

function askedBy({ user, context }: RequestSession): Context {
  return { ...context, by: user, byRole: GUARD.role };
}

async function actOn(name: string, session: RequestSession): Promise<Actor> {
  const { user } = await actOnUser(name, session.context.now);
  return { user, context: askedBy(session) };
}

/** So that no administrator locks themselves out, or gets a new password and key with a cookie. */
async function actOnOther(name: string, session: RequestSession): Promise<Actor> {
  const actor = await actOn(name, session);
  if (actor.user.id !== session.user.id) return actor;
  throw new ECPAuthError("forbidden", phrase("admin.notSelf"));
}

function toLink(
  page: string,
  { token, expiresAt }: { token: string; expiresAt: Date },
  { context }: RequestSession,
): IssuedLink {
  return { url: `${context.origin}${withBasePath(page)}#${token}`, expiresAt };
}
