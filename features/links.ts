// Each feature's link in the navigation. Hiding one protects nothing: its page's guard does that.
import type { MessageKey } from "@/lib/protocol/phrase";

/** A path under `/account/` stands behind the account's entry, and so does one with `isAccounts`. */
type Link = { path: string; label: MessageKey; role?: string; isAccounts?: boolean };

export const links: Record<string, Link> = {
  "signed-actions": { path: "/account/receipts", label: "signing.receipts" },
  "key-tools": { path: "/key-tools", label: "keyTools.title", isAccounts: true },
  admin: { path: "/admin", label: "admin.title", role: "admin" },
};
