import { storeEvent } from "@/lib/server/accounts/events";
import type { Context, User } from "@/lib/server/context";
import { database, type Queries } from "@/lib/server/database";
import * as opening from "@/lib/server/sign-in/open-session";

export type { OpenedSession } from "@/lib/server/sign-in/open-session";
export * from "@/lib/server/sign-in/sessions";

export function openSession(
  user: User & { passwordVersion: number; isAttempt?: boolean },
  key: { id: string },
  context: Context,
  transaction?: Queries,
): Promise<opening.OpenedSession> {
  if (transaction) return opening.openSession(user, key, context, transaction);
  if (user.isAttempt) return opening.openSignIn(user, key, context);
  return database().$transaction(async (queries) => {
    const opened = await opening.openSession(user, key, context, queries);
    const { name } = await queries.key.findUniqueOrThrow({ where: { id: key.id } });
    await storeEvent(queries, "signed_in", user, name, context);
    return opened;
  });
}
