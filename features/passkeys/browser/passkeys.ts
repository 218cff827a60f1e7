import * as webauthn from "@simplewebauthn/browser";
import { getJson } from "@/lib/browser/server";
import { digest, randomBytes, toHex, utf8, type Bytes } from "@/lib/keys/bytes";
import { ECPAuthError } from "@/lib/protocol/errors";
import { PASSKEY_ALGORITHMS } from "@/lib/protocol/passkey";
import type { PasskeyEnrolment, PasskeySignature } from "@/lib/protocol/passkey";
import { phrase, type Phrase } from "@/lib/protocol/phrase";
import type { Proof } from "@/lib/protocol/schemas";

const encode = (bytes: Bytes): string => webauthn.bufferToBase64URLString(bytes.slice().buffer);
const fetchChallenge = (): Promise<{ nonce: string; nonce_id: number }> =>
  getJson("/ecp/challenge/");

/** The nonce goes in as its 64 characters, so it can never be taken for the hash of a text. */
export async function provePasskey(): Promise<Proof> {
  const { nonce, nonce_id } = await fetchChallenge();
  return { nonce_id, ...(await sign(utf8(nonce))) };
}

export async function signTextWithPasskey(text: string): Promise<PasskeySignature> {
  return sign(await digest(utf8(text)));
}

/** It names no credential: the passkey is found on the device, so the server need reveal none. */
async function sign(challenge: Bytes): Promise<PasskeySignature> {
  const rp = await findRelyingParty();
  const { id, response } = await webauthn
    .startAuthentication({
      optionsJSON: { challenge: encode(challenge), rpId: rp.id, userVerification: "preferred" },
    })
    .catch(explain);
  return {
    signature: toHex(new Uint8Array(webauthn.base64URLStringToBuffer(response.signature))),
    passkey: {
      id,
      client_data: response.clientDataJSON,
      authenticator_data: response.authenticatorData,
    },
  };
}

/** Makes a passkey and hands it to `send`. If that is refused, the device is told to drop it. */
export async function enrolPasskey(
  username: string,
  send: (enrolment: PasskeyEnrolment) => Promise<void>,
  isAddition = false,
): Promise<void> {
  // A device overwrites its passkey of the same handle. So a handle is used again only where the
  // account's working passkeys are known, and can be excluded.
  const { handle, ids } = isAddition
    ? await getJson<{ handle: string; ids: string[] }>("/ecp/passkeys/own/")
    : { handle: encode(randomBytes(16)), ids: [] };
  const [rp, { nonce, nonce_id }] = await Promise.all([findRelyingParty(), fetchChallenge()]);
  const { id, response } = await webauthn
    .startRegistration({
      optionsJSON: {
        rp,
        user: { id: handle, name: username, displayName: username },
        excludeCredentials: ids.map((id) => ({ id, type: "public-key" })),
        challenge: encode(utf8(nonce)),
        pubKeyCredParams: PASSKEY_ALGORITHMS.map((alg) => ({ type: "public-key", alg })),
        authenticatorSelection: {
          residentKey: "required",
          requireResidentKey: true,
          userVerification: "preferred",
        },
      },
    })
    .catch(explain);

  const passkey = { client_data: response.clientDataJSON, attestation: response.attestationObject };
  try {
    await send({ nonce_id, passkey, user_handle: handle });
  } catch (error) {
    // After an outage, the server may have stored it all the same.
    if (error instanceof ECPAuthError && error.status < 500) await forgetPasskeys([id]);
    throw error;
  }
}

/** Tells the device that these sign in no more, if the browser has that signal. */
export async function forgetPasskeys(ids: string[]): Promise<void> {
  const rp = await findRelyingParty().catch(() => null);
  const signal = { signalName: "unknownCredential", rpID: rp?.id ?? location.hostname } as const;
  await Promise.allSettled(ids.map((id) => webauthn.sendSignal({ ...signal, credentialID: id })));
}

async function findRelyingParty(): Promise<{ id: string; name: string }> {
  const { hostname, port } = location;
  if (!webauthn.browserSupportsWebAuthn()) refuse(phrase("passkeys.unsupported"));
  if (/^127\.[\d.]+$|::1/.test(hostname)) refuse(phrase("passkeys.atLoopback", { hostname, port }));
  if (/^[\d.]+$|:/.test(hostname)) refuse(phrase("passkeys.atAddress", { hostname }));
  const rp = await getJson<{ id: string; name: string }>("/ecp/passkeys/");
  if (!`.${hostname}`.endsWith(`.${rp.id}`)) {
    refuse(phrase("passkeys.otherDomain", { domain: rp.id }));
  }
  return rp;
}

/** For privacy, browsers say the same for a prompt that was cancelled and for one that found none. */
function explain(cause: Error): never {
  if (cause.name === "NotAllowedError")
    throw new ECPAuthError("passkey_failed", undefined, { cause });
  refuse(phrase(`passkeys.${cause.name === "InvalidStateError" ? "hasOne" : "deviceFailed"}`));
}

function refuse(sentence: Phrase): never {
  throw new ECPAuthError("passkey_failed", sentence);
}
