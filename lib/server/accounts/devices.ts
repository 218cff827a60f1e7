import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { database } from "../database";
import type { Session as Stored } from "../generated/client";
import { sessionCutoffs, type Session } from "../sign-in/sessions";
import { changeAccount, type Actor } from "./change-account";

export type Device = Pick<Stored, "id" | "address" | "userAgent" | "createdAt" | "lastSeenAt"> & {
  key: { name: string };
};

export function listDevices({ user, context }: Actor): Promise<Device[]> {
  const { seenAfter, createdAfter } = sessionCutoffs(context.now);
  return database().session.findMany({
    where: { userId: user.id, lastSeenAt: { gt: seenAfter }, createdAt: { gt: createdAfter } },
    select: {
      id: true,
      address: true,
      userAgent: true,
      createdAt: true,
      lastSeenAt: true,
      key: { select: { name: true } },
    },
    orderBy: { lastSeenAt: "desc" },
  });
}

export function endSession(session: Session, id: string): Promise<void> {
  return changeAccount(session, async (queries, record) => {
    const { count } = await queries.session.deleteMany({ where: { id, userId: session.user.id } });
    if (count === 0) throw new ECPAuthError("not_found", phrase("devices.alreadyEnded"));
    record("sessions_ended", "one");
  });
}

export function endOtherSessions(session: Session): Promise<void> {
  const { id, user } = session;
  return changeAccount(session, async (queries, record) => {
    await queries.session.deleteMany({ where: { userId: user.id, id: { not: id } } });
    record("sessions_ended", "all others");
  });
}
