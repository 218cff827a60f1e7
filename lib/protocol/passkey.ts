// What a browser sends of a passkey. The bytes are WebAuthn's own, in base64url.

/** COSE's numbers for ES256 and RS256. */
export const PASSKEY_ALGORITHMS = [-7, -257];

/** It goes beside a `signature`, which is over `authenticator_data` and the hash of `client_data`. */
export interface Assertion {
  id: string;
  client_data: string;
  authenticator_data: string;
}

export interface PasskeySignature {
  signature: string;
  passkey: Assertion;
}

export interface PasskeyEnrolment {
  nonce_id: number;
  passkey: { client_data: string; attestation: string };
}
