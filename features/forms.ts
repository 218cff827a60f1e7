// Client components inside the core's forms.
import type { Parts } from "@/components/shell/plugged";
import type { WayIn } from "@/components/sign-in/login-form";
import { renewal } from "./authorities/components/renewal";
import { Vouching } from "./authorities/components/vouching";
import { firstPasskey } from "./passkeys/components/first-passkey";

/** Other ways to sign in with a key file. */
export const waysIn: Record<string, WayIn> = {
  renewal,
  firstPasskey,
};

/** At registration, below the fields for a key that the user already has. */
export const belowOwnKey: Parts = {
  Vouching,
};
