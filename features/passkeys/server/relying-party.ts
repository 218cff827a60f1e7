import { settings } from "@/lib/server/settings";

/** The domain to which browsers tie a new passkey. */
export function relyingPartyId(origin: string): string {
  return settings().ECP_PASSKEY_RP_ID ?? new URL(origin).hostname;
}
