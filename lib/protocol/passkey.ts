// What a browser sends of a passkey. The bytes are WebAuthn's own, in base64url.
import type { z } from "zod";
import type { assertion, passkeyEnrolment } from "./schemas";

/** COSE's numbers for ES256 and RS256. */
export const PASSKEY_ALGORITHMS = [-7, -257];

/** It goes beside a `signature`, which is over `authenticator_data` and the hash of `client_data`. */
export type Assertion = z.output<typeof assertion>;

export interface PasskeySignature {
  signature: string;
  passkey: Assertion;
}

export type PasskeyEnrolment = z.output<typeof passkeyEnrolment>;

export type KeyKind = "file" | "passkey";

/** The kinds of key with which an account can give fresh proof, and sign an action. */
export type UsableKinds = Record<"confirm" | "sign", KeyKind[]>;
