import { readActionText, type ActionHeading } from "../protocol/action-text";
import { ECPAuthError } from "../protocol/errors";
import { type Bytes, concat, fromBinaryString, toHex, utf8 } from "./bytes";
import { splitPem } from "./formats/pem";
import { withFingerprint } from "./public-key";
import { readSignature, verifyBytes } from "./signature";

export interface PasskeyReceipt {
  text: string;
  signature: string;
  /** PEM. */
  public_key: string;
  /** These two are in base64url. */
  client_data: string;
  authenticator_data: string;
}

/** A passkey signs no text itself: the text's hash is its challenge. */
export function challengeOf(text: string): Promise<Bytes> {
  return sha256(utf8(text));
}

/** Checks that the key signed the text, on the site that the text names, with its user present. */
export async function verifyPasskeyReceipt(
  receipt: PasskeyReceipt,
): Promise<{ text: string; heading: ActionHeading; fingerprint: string }> {
  const { text } = receipt;
  const { spki, signature, clientData, authenticatorData, client } = decode(receipt);
  const signed = concat([authenticatorData, await sha256(clientData)]);
  if (!(await verifyBytes(spki, signed, signature).catch(() => false))) {
    throw invalid("its signature does not match its data and key");
  }
  if (client.type !== "webauthn.get" || client.challenge !== toHex(await challengeOf(text))) {
    throw invalid("the passkey signed something other than its text");
  }
  const heading = readActionText(text);
  if (!heading) throw invalid("its text is not that of a signed action");
  // WebAuthn, 6.1: the hash of the RP ID, and then the flags.
  const rpIdHashes = await Promise.all(domainsOf(heading.origin).map((it) => sha256(utf8(it))));
  const isForSite = rpIdHashes.map(toHex).includes(toHex(authenticatorData.subarray(0, 32)));
  if (client.origin !== heading.origin || !isForSite)
    throw invalid("it was signed on another site");
  if (!((authenticatorData[32] ?? 0) & 1)) throw invalid("nobody was present when it was signed");
  return { text, heading, fingerprint: (await withFingerprint(null, spki)).fingerprint };
}

interface Decoded extends Record<"spki" | "signature" | "clientData" | "authenticatorData", Bytes> {
  client: { type: unknown; origin: unknown; challenge: string };
}

function decode(receipt: PasskeyReceipt): Decoded {
  const bytes = (base64url: string): Bytes =>
    fromBinaryString(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")));
  try {
    const spki = splitPem(receipt.public_key).blocks[0]?.bytes;
    const signature = readSignature(receipt.signature);
    const clientData = bytes(receipt.client_data);
    const { type, origin, challenge } = JSON.parse(new TextDecoder().decode(clientData));
    const client = { type, origin, challenge: toHex(bytes(challenge)) };
    const authenticatorData = bytes(receipt.authenticator_data);
    if (spki && signature) return { spki, signature, clientData, authenticatorData, client };
  } catch {
    // Refused below.
  }
  throw invalid("a part of it is damaged");
}

/** The host and each domain above it, any of which can be the RP ID. */
function domainsOf(origin: string): string[] {
  const labels = URL.canParse(origin) ? new URL(origin).hostname.split(".") : [];
  return labels.map((_, index) => labels.slice(index).join("."));
}

async function sha256(bytes: Bytes): Promise<Bytes> {
  return new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
}

export function invalid(reason: string): ECPAuthError {
  return new ECPAuthError("invalid_receipt", `That is not a valid receipt: ${reason}.`);
}
