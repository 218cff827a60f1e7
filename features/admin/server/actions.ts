"use server";

import type { z } from "zod";
import { features } from "@/features/server";
import type { GuardedAction } from "@/lib/protocol/action-result";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { confirmed, text, username } from "@/lib/protocol/schemas";
import { parseUsername } from "@/lib/protocol/username";
import type { Actor } from "@/lib/server/accounts/change-account";
import { actOnUser, disableUser, enableUser, signOutUser } from "@/lib/server/accounts/operator";
import { cancelLink } from "@/lib/server/accounts/pending-links";
import { requireFreeName } from "@/lib/server/accounts/register";
import type { Context } from "@/lib/server/context";
import { protectedAction, type RequestSession } from "@/lib/server/guards";
import { issueResetLink } from "@/lib/server/recovery/reset-links";
import { addRole, ADMIN_ROLE, checkRole, removeRole } from "@/lib/server/roles";

export interface IssuedLink {
  url: string;
  expiresAt: Date;
  /** The authorities whose revocation a reset link overrules. */
  shutOutBy?: string[];
}

const named = confirmed.extend({ username });
const grant = named.extend({ role: text(64) });

type Named = z.output<typeof named>;
type Step<Form, Value> = (form: Form, session: RequestSession) => Promise<Value>;

export const inviteAction = adminAction(
  named,
  async (form) => {
    if (!features.inviter) throw new ECPAuthError("not_found");
    await requireFreeName(parseUsername(form.username));
    return features.inviter();
  },
  async ({ inviteUser }, form, session) =>
    toLink("/invite", await inviteUser(form.username, askedBy(session)), session.context),
);

export const resetLinkAction = adminAction(named, actOnOther, async ({ user, context }) =>
  toLink("/reset", await issueResetLink(user, context), context),
);

export const cancelLinkAction = adminAction(
  named,
  async (_form, session) => askedBy(session),
  (context, form) => cancelLink(form.username, context),
);

export const disableUserAction = adminAction(named, actOnOther, disableUser);
export const enableUserAction = adminAction(named, actOnOther, enableUser);
export const signOutUserAction = adminAction(named, actOnOther, signOutUser);

export const addRoleAction = adminAction(
  grant,
  (form, session) => {
    checkRole(form.role);
    return actOn(form, session);
  },
  (actor, form) => addRole(actor, form.role),
);

export const removeRoleAction = adminAction(
  grant,
  (form, session) => {
    checkRole(form.role);
    return (form.role === ADMIN_ROLE ? actOnOther : actOn)(form, session);
  },
  (actor, form) => removeRole(actor, form.role),
);

/** `check` runs before the password is asked for, and again for what `act` works on. */
function adminAction<Schema extends z.ZodType, Subject, Value>(
  schema: Schema,
  check: Step<z.output<Schema>, Subject>,
  act: (subject: Subject, form: z.output<Schema>, session: RequestSession) => Promise<Value>,
): GuardedAction<z.input<Schema>, Value> {
  return protectedAction(
    schema,
    async (form, session) => act(await check(form, session), form, session),
    { role: ADMIN_ROLE, sensitive: true, check },
  );
}

function askedBy({ user, context }: RequestSession): Context {
  return { ...context, by: user, byRole: ADMIN_ROLE };
}

async function actOn({ username }: Named, session: RequestSession): Promise<Actor> {
  const { user } = await actOnUser(username, session.context.now);
  return { user, context: askedBy(session) };
}

/** So that no administrator locks themselves out, or gets a new password and key with a cookie. */
async function actOnOther(form: Named, session: RequestSession): Promise<Actor> {
  const actor = await actOn(form, session);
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
