import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { foldUsername } from "@/lib/protocol/username";
import { withoutRequest } from "../context";
import { database } from "../database";
import { changeAccount, type Actor } from "./change-account";
import { endLinksMadeBy } from "./pending-links";

export { findUsers, listUsers, type UserSummary } from "./directory";

/** The operator, acting on the named account. */
export async function actOnUser(username: string, now: Date): Promise<Actor> {
  const user = await database().user.findUnique({
    where: { foldedUsername: foldUsername(username) },
    select: { id: true, username: true },
  });
  if (user) return { user, context: withoutRequest(now) };
  const sentence = phrase("admin.noSuchUser", { username: JSON.stringify(username) });
  throw new ECPAuthError("not_found", sentence);
}

export function disableUser(actor: Actor): Promise<void> {
  const { user, context } = actor;
  return changeAccount(actor, async (queries, record) => {
    await queries.user.update({ where: { id: user.id }, data: { disabledAt: context.now } });
    await queries.session.deleteMany({ where: { userId: user.id } });
    await queries.resetLink.deleteMany({ where: { userId: user.id } });
    await endLinksMadeBy(queries, user.id);
    record("account_disabled");
  });
}

export function enableUser(actor: Actor): Promise<void> {
  return changeAccount(actor, async (queries, record) => {
    await queries.user.update({ where: { id: actor.user.id }, data: { disabledAt: null } });
    record("account_enabled");
  });
}

export function signOutUser(actor: Actor): Promise<number> {
  return changeAccount(actor, async (queries, record) => {
    record("sessions_ended", actor.context.by ? "all" : "all, by the operator");
    return (await queries.session.deleteMany({ where: { userId: actor.user.id } })).count;
  });
}
