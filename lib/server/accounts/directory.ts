// Lists and finds the site's users.
import { foldUsername } from "@/lib/protocol/username";
import { queryRows } from "../database";
import { Prisma } from "../generated/client";
import { escapeLike } from "../storage/like";
import { findPage, type Page } from "../storage/paging";
import { isInState, stateOf, type AccountState } from "./account-state";

export interface UserSummary {
  id: string;
  username: string;
  state: AccountState;
  roles: string[];
  identities: { authority: string; id: string; name: string | null }[];
  createdAt: Date;
  disabledAt: Date | null;
  lastUsedAt: Date | null;
  /** Those that the user has not revoked. */
  keys: { lastUsedAt: Date | null }[];
}

export interface UserFilter {
  /** A part of the username, of an identifier, or of the name in an authority's certificate. */
  name?: string;
  role?: string;
  state?: AccountState;
}

/** Someone who has exactly the name that is asked for comes first. */
export async function searchUsers(
  filter: UserFilter,
  page: unknown,
  now: Date,
): Promise<Page<UserSummary> & { count: number }> {
  const where = conditionOf(filter, now);
  const [found, [{ count }]] = await Promise.all([
    findPage(page, (range) => summarize(where, now, { ...range, first: filter.name })),
    queryRows<[{ count: number }]>`SELECT count(*)::int FROM users u WHERE ${where}`,
  ]);
  return { ...found, count };
}

export function findUsers(name: string, take: number, now = new Date()): Promise<UserSummary[]> {
  return summarize(conditionOf({ name }, now), now, { take, first: name });
}

export async function findUser(id: string, now: Date): Promise<UserSummary | undefined> {
  return (await summarize(Prisma.sql`u.id = ${id}`, now, { take: 1 }))[0];
}

/** In batches, so that a large site's list need not fit in memory. */
export async function* listUsers(now = new Date()): AsyncGenerator<UserSummary> {
  let after: string | undefined = "";
  while (after !== undefined) {
    const users = await summarize(Prisma.sql`u.folded_username > ${after}`, now, { take: 500 });
    yield* users;
    after = users.at(-1)?.foldedUsername;
  }
}

export async function listRoles(): Promise<string[]> {
  const rows = await queryRows<
    { role: string }[]
  >`SELECT DISTINCT role FROM role_grants ORDER BY role`;
  return rows.map(({ role }) => role);
}

function conditionOf({ name, role, state }: UserFilter, now: Date): Prisma.Sql {
  const conditions = [
    name &&
      Prisma.sql`u.id IN (
        SELECT id FROM users WHERE folded_username LIKE ${`%${escapeLike(foldUsername(name))}%`}
        UNION SELECT user_id FROM verified_identities WHERE identifier ~ ${inAnyCase(name)}
        UNION SELECT user_id FROM keys JOIN issued_keys ON key_id = id
          WHERE holder ~ ${inAnyCase(name)})`,
    role && Prisma.sql`EXISTS (SELECT FROM role_grants WHERE user_id = u.id AND role = ${role})`,
    state && isInState(state, now),
  ];
  return Prisma.join([Prisma.sql`true`, ...conditions.filter(Boolean)], " AND ");
}

/** A pattern for this text. ILIKE knows the case of only some letters, by the database's locale. */
function inAnyCase(text: string): string {
  const either = (letter: string): string => `(?:${letter.toLowerCase()}|${letter.toUpperCase()})`;
  return text
    .trim()
    .normalize("NFC")
    .replace(/[!-/:-@[-`{-~]/g, "\\$&")
    .replace(/\p{L}/gu, either);
}

async function summarize(
  where: Prisma.Sql,
  now: Date,
  { take, skip = 0, first }: { take: number; skip?: number; first?: string },
): Promise<(UserSummary & { foldedUsername: string })[]> {
  const order = first
    ? Prisma.sql`u.folded_username <> ${foldUsername(first)}, u.folded_username`
    : Prisma.sql`u.folded_username`;
  type Row = Omit<UserSummary, "keys"> & { foldedUsername: string; keyUses: (string | null)[] };
  const rows = await queryRows<Row[]>`
    SELECT u.id, username, folded_username AS "foldedUsername", created_at AS "createdAt",
      disabled_at AS "disabledAt", ${stateOf(now)} AS state,
      ARRAY(SELECT role FROM role_grants WHERE user_id = u.id ORDER BY role) AS roles,
      ARRAY(SELECT json_build_object('authority', authority, 'id', identifier, 'name', (
          SELECT holder FROM keys k JOIN issued_keys i ON i.key_id = k.id
          WHERE k.user_id = u.id AND i.authority = v.authority ORDER BY not_before DESC LIMIT 1))
        FROM verified_identities v WHERE user_id = u.id ORDER BY authority) AS identities,
      to_json(ARRAY(SELECT last_used_at AT TIME ZONE 'UTC' FROM keys
        WHERE user_id = u.id AND revoked_at IS NULL ORDER BY 1 DESC NULLS LAST)) AS "keyUses"
    FROM (SELECT * FROM users u WHERE ${where} ORDER BY ${order} LIMIT ${take} OFFSET ${skip}) u
    ORDER BY ${order}`;
  return rows.map(({ keyUses, ...user }) => {
    const keys = keyUses.map((time) => ({ lastUsedAt: time === null ? null : new Date(time) }));
    return { ...user, keys, lastUsedAt: keys[0]?.lastUsedAt ?? null };
  });
}
