import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { foldUsername } from "@/lib/protocol/username";
import { withoutRequest } from "../context";
import { database } from "../database";
import type { Prisma } from "../generated/client";
import { changeAccount, type Actor } from "./change-account";
import { endLinksMadeBy } from "./pending-links";

export interface UserSummary {
  username: string;
  roles: string[];
  createdAt: Date;
  disabledAt: Date | null;
  lastUsedAt: Date | null;
  keys: { lastUsedAt: Date | null }[];
}

/** In batches, so that a large site's list need not fit in memory. */
export async function* listUsers(): AsyncGenerator<UserSummary> {
  let after: string | undefined = "";
  while (after !== undefined) {
    const users = await summarize({ gt: after }, 1_000);
    yield* users;
    after = users.at(-1)?.foldedUsername;
  }
}

/** The users whose name holds this text. One who has exactly that name comes first. */
export async function findUsers(text: string, limit: number): Promise<UserSummary[]> {
  const name = foldUsername(text);
  // Prisma passes LIKE's wildcards on.
  const contains = name.replace(/[\\%_]/g, "\\$&");
  const exact = await summarize({ equals: name }, 1);
  return [...exact, ...(await summarize({ contains, not: name }, limit - exact.length))];
}

async function summarize(
  foldedUsername: Prisma.StringFilter,
  take: number,
): Promise<(UserSummary & { foldedUsername: string })[]> {
  const users = await database().user.findMany({
    where: { foldedUsername },
    select: {
      username: true,
      foldedUsername: true,
      createdAt: true,
      disabledAt: true,
      roleGrants: { select: { role: true }, orderBy: { role: "asc" } },
      keys: {
        where: { revokedAt: null },
        select: { lastUsedAt: true },
        orderBy: { lastUsedAt: { sort: "desc", nulls: "last" } },
      },
    },
    orderBy: { foldedUsername: "asc" },
    take,
  });
  return users.map(({ roleGrants, ...user }) => ({
    ...user,
    roles: roleGrants.map(({ role }) => role),
    lastUsedAt: user.keys[0]?.lastUsedAt ?? null,
  }));
}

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
