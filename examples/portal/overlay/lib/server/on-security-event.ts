import "server-only";
import { createTransport } from "nodemailer";
import { EVENT_LABELS, type EventType, type SecurityEvent } from "@/lib/protocol/events";
import type { User } from "./context";
import { database, type Queries } from "./database";

const MAILED: EventType[] = [
  "certificate_expiring",
  "account_deleted",
  "password_changed",
  "password_recovered",
  "key_added",
  "key_revoked",
  "key_recovered",
  "certificate_replaced",
  "certificate_revoked",
  "recovery_codes_renewed",
  "file_sign_in_changed",
  "account_reset",
];

export async function findContact({ user, queries }: Asked): Promise<string | undefined> {
  return (await queries.member.findUnique({ where: { userId: user.id } }))?.email;
}

export async function onSecurityEvent(event: SecurityEvent): Promise<void> {
  const { type, user, detail, endsAt } = event;
  if (!MAILED.includes(type) || !process.env.SMTP_URL) return;
  const to = event.contact ?? (await findContact({ user, queries: database() }));
  if (!to) return;
  const lines = [`Account: ${user.username}`, detail, endsAt && `Ends: ${endsAt.toUTCString()}`];
  await createTransport(process.env.SMTP_URL).sendMail({
    from: "portal@example.com",
    to,
    subject: EVENT_LABELS[type],
    text: lines.filter(Boolean).join("\n"),
  });
}

type Asked = { user: User; queries: Queries };
