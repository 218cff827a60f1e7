import type { Messages } from "next-intl";

/** What the login page's script can do without. A group that you add is sent with it. */
const UNUSED: (keyof Messages)[] = [
  "account",
  "activity",
  "admin",
  "authorities",
  "certificate",
  "certificates",
  "dashboard",
  "devices",
  "enrolment",
  "events",
  "freshProof",
  "keyFiles",
  "keyNames",
  "keys",
  "keyTools",
  "landing",
  "navigation",
  "pages",
  "passkeys",
  "paths",
  "reasons",
  "receipts",
  "recovery",
  "rules",
  "signing",
  "staleTab",
  "terms",
];

export function loginMessages(messages: Messages): Messages {
  const used = Object.entries(messages).filter(([name]) => !UNUSED.includes(name as never));
  // These can come before `learnRefusals` has fetched the rest.
  const { insecure_context, internal_error, page_outdated, server_unreachable } = messages.refusals;
  const refusals = { insecure_context, internal_error, page_outdated, server_unreachable };
  return { ...Object.fromEntries(used), refusals } as Messages;
}
