/** Everything that can happen to an account, and how the activity log words it. */
export const EVENT_LABELS = {
  registered: "Account created",
  signed_in: "Signed in",
  sign_in_failed: "Sign-in failed",
  signed_out: "Signed out",
  identity_confirmed: "Password and key confirmed",
  sessions_ended: "Sign-ins ended",
  key_added: "Key added",
  key_renamed: "Key renamed",
  key_revoked: "Key revoked",
  certificate_replaced: "Certificate replaced",
  certificate_revoked: "Certificate revoked by its authority",
  identity_unbound: "Identity released by the operator",
  password_changed: "Password changed",
  password_change_failed: "Password change failed",
  password_check_failed: "Change refused",
  passkey_copied: "Passkey refused, as it may have been copied",
  file_sign_in_changed: "Sign-in by key file",
  recovery_codes_renewed: "Recovery codes renewed",
  recovery_failed: "Recovery failed",
  key_recovered: "Key replaced with a recovery code",
  password_recovered: "Password reset with a recovery code",
  action_signed: "Action signed",
  reset_link_issued: "Reset link issued",
  account_reset: "Account reset with the operator's link",
  account_disabled: "Account disabled",
  account_enabled: "Account enabled",
  role_added: "Role given",
  role_removed: "Role taken away",
  user_invited: "Invitation made",
  account_deleted: "Account deleted",
} as const;

export type EventType = keyof typeof EVENT_LABELS;

export interface SecurityEvent {
  type: EventType;
  user: { id: string; username: string };
  /** A few words for people, such as a key's name. It is the user's text: escape it in mail. */
  detail: string;
  /** The administrator who made the change, on the admin page. */
  by?: { id: string; username: string };
  address: string;
  userAgent: string;
  time: Date;
}
