// Each feature's link in the navigation. Hiding one protects nothing: its page's guard does that.
import type { MessageKey } from "@/lib/protocol/phrase";

export const links: Record<string, { path: string; label: MessageKey; role?: string }> = {
  "signed-actions": { path: "/account/receipts", label: "signing.receipts" },
  "key-tools": { path: "/key-tools", label: "keyTools.title" },
  admin: { path: "/admin", label: "admin.title", role: "admin" },
};
