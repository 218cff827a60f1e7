import { ECPAuthError } from "@/lib/protocol/errors";
import { foldUsername, parseUsername } from "@/lib/protocol/username";
import { database } from "@/lib/server/database";
import { UNUSABLE_HASH } from "@/lib/server/sign-in/passwords";
import { planAccount, usersCommand, type PlannedAccount } from "./plan-account";
import type { DjangoUser } from "./read-export";

const BATCH_SIZE = 500;
const BATCH_TIMEOUT_MILLISECONDS = 30_000;
const RENAME = "Rename the user in Django, export again and run this again.";

export interface Outcome {
  username: string;
  /** "present": an earlier run imported it, and this one changed nothing. */
  status: "imported" | "present" | "skipped";
  problems: string[];
}

/** Gives one outcome for every user, a batch at a time. It never changes an existing account. */
export async function* importUsers(
  users: DjangoUser[],
  { now, dryRun }: { now: Date; dryRun: boolean },
): AsyncGenerator<Outcome[]> {
  const { accepted, skipped } = settleNames(users);
  if (skipped.length > 0) yield skipped;

  for (let start = 0; start < accepted.length; start += BATCH_SIZE) {
    const batch = accepted.slice(start, start + BATCH_SIZE);
    const plans = await Promise.all(batch.map((user) => planAccount(user, now)));
    if (!dryRun) await insertAccounts(plans);
    yield await compareWithDatabase(plans);
  }
}

/** Django tells "Ann" from "ann". Here the name goes to one who can sign in, or else the first. */
function settleNames(users: DjangoUser[]): { accepted: DjangoUser[]; skipped: Outcome[] } {
  const rank = (user: DjangoUser): number =>
    (user.isActive ? 0 : 2) + (user.certificatePem ? 0 : 1);
  const owners = new Map<string, DjangoUser>();
  const skipped: Outcome[] = [];
  for (const user of users.toSorted((one, other) => rank(one) - rank(other))) {
    try {
      const folded = foldUsername(parseUsername(user.username));
      const owner = owners.get(folded);
      if (owner) skipped.push(skip(user.username, `The name collides with "${owner.username}".`));
      else owners.set(folded, user);
    } catch (error) {
      if (!(error instanceof ECPAuthError)) throw error;
      skipped.push(skip(user.username, error.message));
    }
  }
  return { accepted: [...owners.values()], skipped };
}

/** One transaction, so that an interrupted run leaves no user without their key. */
async function insertAccounts(plans: PlannedAccount[]): Promise<void> {
  await database().$transaction(
    async (queries) => {
      const inserted = await queries.user.createManyAndReturn({
        data: plans.map(({ user }) => user),
        skipDuplicates: true,
        select: { id: true },
      });
      const ids = new Set(inserted.map(({ id }) => id));
      const keys = plans.flatMap(({ key }) => (key && ids.has(key.userId) ? [key] : []));
      await queries.key.createMany({ data: keys });
    },
    { timeout: BATCH_TIMEOUT_MILLISECONDS },
  );
}

async function compareWithDatabase(plans: PlannedAccount[]): Promise<Outcome[]> {
  const rows = await database().user.findMany({
    where: { foldedUsername: { in: plans.map(({ user }) => user.foldedUsername) } },
  });
  const holders = new Map(rows.map((row) => [row.foldedUsername, row]));

  return plans.map(({ user, problems }): Outcome => {
    const { username } = user;
    const holder = holders.get(user.foldedUsername);
    if (!holder || holder.id === user.id) return { username, status: "imported", problems };

    // The moment of joining outlasts new passwords and keys, so it tells an earlier import.
    const isUntouched = holder.passwordHash === user.passwordHash;
    const isSameUser =
      holder.createdAt.getTime() === user.createdAt.getTime() ||
      (isUntouched && user.passwordHash !== UNUSABLE_HASH);
    if (!isSameUser || holder.username !== username) {
      return skip(username, `The name collides with the account "${holder.username}" here.`);
    }
    const remaining = isUntouched ? [...problems] : [];
    if (user.disabledAt && !holder.disabledAt) {
      remaining.push(`Inactive in Django but enabled here: ${usersCommand("disable", username)}`);
    }
    return { username, status: "present", problems: remaining };
  });
}

function skip(username: string, cause: string): Outcome {
  return { username, status: "skipped", problems: [`${cause} ${RENAME}`] };
}
