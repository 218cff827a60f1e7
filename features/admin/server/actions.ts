"use server";

import type { z } from "zod";
import { features } from "@/features/server";
import type { GuardedAction } from "@/lib/protocol/action-result";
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
  /** The authorities whose revocation a reset link overrules. */
  shutOutBy?: string[];
}

const named = confirmed.extend({ username });
const grant = named.extend({ role: text(64) });

export const inviteAction = adminAction(named, async (form, session) => {
  if (!features.inviter) throw new ECPAuthError("not_found");
  const link = await (await features.inviter()).inviteUser(form.username, askedBy(session));
  return toLink("/invite", link, session.context);
});

export const resetLinkAction = onOtherUser(async ({ user, context }) =>
  toLink("/reset", await issueResetLink(user, context), context),
);

export const cancelLinkAction = adminAction(named, (form, session) =>
  cancelLink(form.username, askedBy(session)),
);

export const disableUserAction = onOtherUser(disableUser);
export const enableUserAction = onOtherUser(enableUser);
export const signOutUserAction = onOtherUser(signOutUser);

export const addRoleAction = adminAction(grant, async (form, session) =>
  addRole(await actOn(form.username, session), form.role),
);

export const removeRoleAction = adminAction(grant, async ({ username, role }, session) =>
  removeRole(await (role === ADMIN_ROLE ? actOnOther : actOn)(username, session), role),
);

function adminAction<Schema extends z.ZodType, Value>(
  schema: Schema,
  handler: (form: z.output<Schema>, session: RequestSession) => Promise<Value>,
): GuardedAction<z.input<Schema>, Value> {
  return protectedAction(schema, handler, { role: ADMIN_ROLE, sensitive: true });
}

function onOtherUser<Value>(
  act: (actor: Actor) => Promise<Value>,
): GuardedAction<z.input<typeof named>, Value> {
  return adminAction(named, async (form, session) => act(await actOnOther(form.username, session)));
}

function askedBy({ user, context }: RequestSession): Context {
  return { ...context, by: user, byRole: ADMIN_ROLE };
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
  { token, expiresAt, shutOutBy }: Omit<IssuedLink, "url"> & { token: string },
  context: Context,
): IssuedLink {
  return { url: `${context.origin}${withBasePath(page)}#${token}`, expiresAt, shutOutBy };
}
