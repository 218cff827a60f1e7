// The activity of all accounts, for an administrator and for `ecp export-activity`.
import { z } from "zod";
import { EVENT_LABELS } from "@/lib/protocol/events";
import { phrase } from "@/lib/protocol/phrase";
import { rule, username } from "@/lib/protocol/schemas";
import { foldUsername } from "@/lib/protocol/username";
import { database } from "../database";
import type { Activity, Prisma } from "../generated/client";
import { escapeLike } from "../storage/like";
import { findPage, type Page } from "../storage/paging";
import { activityCutoff, OVERSEERS, withLabel } from "./events";

const day = z.iso.date(rule(phrase("rules.day")));

export const logFilter = z
  .object({
    account: username,
    /** The name of a user, an administrator or an authority, or a kind of actor. */
    actor: username,
    kind: z.enum(Object.keys(EVENT_LABELS), rule(phrase("rules.eventKind"))),
    /** Days in UTC, both included. */
    from: day,
    to: day,
  })
  .partial();
export type LogFilter = z.output<typeof logFilter>;

/** `username` is always there. `userId` is null unless that account exists. */
export type LogEntry = Activity & { username: string; label: string };

/** The newest first. */
export async function searchLog(
  filter: LogFilter,
  page: unknown,
  now: Date,
): Promise<Page<LogEntry>> {
  const where = await conditionOf(filter, now);
  return findPage(page, (range) => findEntries({ where, orderBy: { id: "desc" }, ...range }));
}

/** The oldest first, in batches, so that the log need not fit in memory. */
export async function* readLog(filter: LogFilter, now: Date): AsyncGenerator<LogEntry[]> {
  const matching = await conditionOf(filter, now);
  let after: bigint | undefined = 0n;
  while (after !== undefined) {
    const where = { ...matching, id: { gt: after } };
    const entries = await findEntries({ where, orderBy: { id: "asc" }, take: 2_000 });
    yield entries;
    after = entries.at(-1)?.id;
  }
}

async function findEntries(args: Prisma.ActivityFindManyArgs): Promise<LogEntry[]> {
  const { where, orderBy, skip, take } = args;
  const include = { user: { select: { username: true } } };
  const entries = await database().activity.findMany({ where, orderBy, skip, take, include });
  return entries.map(({ user, ...entry }) => {
    const name = entry.username ?? user?.username ?? "";
    // An invitation stands on its maker's account, and is about another name.
    return withLabel({
      ...entry,
      username: name,
      userId: name === user?.username ? entry.userId : null,
    });
  });
}

async function conditionOf(filter: LogFilter, now: Date): Promise<Prisma.ActivityWhereInput> {
  const { account, actor, kind, from, to } = filter;
  const cutoff = activityCutoff(now);
  const withinRetention = (time: string): Date => new Date(Math.max(Date.parse(time), +cutoff));
  return {
    type: kind,
    createdAt: {
      gt: cutoff,
      gte: from && withinRetention(`${from}T00:00:00Z`),
      lte: to && withinRetention(`${to}T23:59:59.999Z`),
    },
    AND: [account ? await isAbout(account) : {}, actor ? await isBy(actor) : {}],
  };
}

async function isAbout(account: string): Promise<Prisma.ActivityWhereInput> {
  const { userId, name } = await lookUp(account);
  return { OR: [{ userId }, { actor: { in: OVERSEERS }, username: name }] };
}

async function isBy(actor: string): Promise<Prisma.ActivityWhereInput> {
  const { userId, name } = await lookUp(actor);
  const named = { actor: { in: ["administrator", "authority"] }, actorName: name };
  return { OR: [{ userId, actor: "user" }, named, { actor }] };
}

/** The account of that name, if there still is one, and the name as an entry may spell it. */
async function lookUp(typed: string): Promise<Record<"userId" | "name", Prisma.StringFilter>> {
  const user = await database().user.findUnique({
    where: { foldedUsername: foldUsername(typed) },
    select: { id: true, username: true },
  });
  return {
    userId: { in: user ? [user.id] : [] },
    name: { equals: escapeLike(user?.username ?? typed.trim()), mode: "insensitive" },
  };
}
