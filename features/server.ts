// What the server's rules ask of features. Each loads only when it is first needed.
import type { ServerSeams } from "@/lib/server/seams";

export const features: ServerSeams = {
  voucher: () => import("./authorities/server/voucher"),
  passwordScreen: () => import("./breached-passwords/server/screen-password"),
  importedHashes: () => import("./django/server/django-hash"),
  inviter: () => import("./invitations/server/invitations"),
  passkeys: () => import("./passkeys/server/verify"),
};

/** The tables that the core reads or cleans for a feature, and leaves alone without it. */
export const featureTables: Record<string, string[]> = {
  authorities: ["known_certificates", "revocations"],
  invitations: ["invite_links"],
  "signed-actions": ["kept_receipts", "pending_actions"],
};
