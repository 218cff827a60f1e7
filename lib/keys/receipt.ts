import { z } from "zod";
import { readActionText, type ActionHeading } from "../protocol/action-text";
import { ECPAuthError } from "../protocol/errors";
import { decodeJsonText } from "../protocol/json-text";
import { phrase, type Words } from "../protocol/words";
import { concat, digest, fromBinaryString, toHex, utf8, type Bytes } from "./bytes";
import { checkCertificate, checkValidity } from "./check-certificate";
import { splitPem } from "./formats/pem";
import { withFingerprint } from "./public-key";
import { readCertificate, type Certificate } from "./read-certificate";
import { verifyCertificates } from "./receipt-certificates";
import { readSignature, verifyBytes, verifySignature } from "./signature";

const signed = z.object({
  text: z.string(),
  /** Of the text's UTF-8 bytes, as `openssl dgst -sha256 -sign` writes it, in hex. */
  signature: z.string(),
  /** PEM. */
  certificate: z.string(),
});

export const signedParts = z.object({ client_data: z.string(), authenticator_data: z.string() });

const schema = z.union([
  signed.extend({ version: z.literal(1) }),
  // Made with an authority's certificate. `chain` is its issuers, in PEM.
  signed.extend({ version: z.literal(2), chain: z.string().min(1) }),
  // Made with a passkey. `certificate` is empty, its key is in PEM, and its parts in base64url.
  signed.extend({ version: z.literal(3), public_key: z.string(), ...signedParts.shape }),
]);

export type Receipt = z.output<typeof schema>;
export type StoredReceipt = z.output<typeof signed> & { chain: string | null; assertion?: unknown };

interface Proved {
  text: string;
  heading: ActionHeading;
  chain?: string;
  /** Nothing in the receipt vouches for its certificate, which may therefore have been edited. */
  isIssuerMissing?: boolean;
}
export type CheckedReceipt = Proved & { fingerprint: string; certificate?: Certificate };

export function toReceipt(stored: StoredReceipt): Receipt {
  const { text, signature, certificate, chain } = stored;
  if (stored.assertion) {
    const parts = signedParts.parse(stored.assertion);
    return { version: 3, text, signature, certificate: "", public_key: certificate, ...parts };
  }
  return chain
    ? { version: 2, text, signature, certificate, chain }
    : { version: 1, text, signature, certificate };
}

/**
 * Checks that the certificate's key signed the text, that it was valid at the text's time and, in
 * version 1, that it names the text's user. It needs no server, so a later revocation changes
 * nothing. The certificates must verify against each other. Whether the last of them is an
 * authority that the reader trusts is not checked here.
 */
export async function verifyReceipt(
  file: Uint8Array | string,
): Promise<Proved & { certificate: Certificate }> {
  const receipt = parseReceipt(file);
  if (receipt.version === 3) throw invalid(phrase("receipts.isPasskeys"));
  const { text, signature, certificate: pem } = receipt;
  const certificate = await readCertificate(pem);
  if (!(await verifySignature(certificate.publicKey.spki, text, signature))) {
    throw invalid(phrase("receipts.wrongSignature"));
  }
  const heading = readActionText(text);
  if (!heading) throw invalid(phrase("receipts.notAnAction"));
  const chain = receipt.version === 2 ? receipt.chain : undefined;
  if (chain) checkValidity(certificate, heading.time);
  else checkCertificate(certificate, { username: heading.username, now: heading.time });
  const isIssuerMissing = !(await verifyCertificates(certificate.pem, chain));
  return {
    text,
    heading,
    certificate,
    ...(chain && { chain }),
    ...(isIssuerMissing && { isIssuerMissing }),
  };
}

/** A receipt of any version. Only a key file's has a certificate. */
export async function checkReceipt(file: Uint8Array | string): Promise<CheckedReceipt> {
  const receipt = parseReceipt(file);
  if (receipt.version === 3) return verifyPasskeyReceipt(receipt);
  const checked = await verifyReceipt(file);
  return { ...checked, fingerprint: checked.certificate.publicKey.fingerprint };
}

export function parseReceipt(file: Uint8Array | string): Receipt {
  try {
    return schema.parse(JSON.parse(typeof file === "string" ? file : decodeJsonText(file)));
  } catch {
    throw invalid(phrase("receipts.notJson"));
  }
}

export type PasskeyReceipt = Omit<Extract<Receipt, { version: 3 }>, "version" | "certificate">;

/** A passkey signs no text itself: the text's hash is its challenge. */
export function challengeOf(text: string): Promise<Bytes> {
  return digest(utf8(text));
}

/** Checks that the key signed the text, on the site that the text names, with its user present. */
export async function verifyPasskeyReceipt(receipt: PasskeyReceipt): Promise<CheckedReceipt> {
  const { text } = receipt;
  const { spki, signature, clientData, authenticatorData, client } = decode(receipt);
  const signed = concat([authenticatorData, await digest(clientData)]);
  if (!(await verifyBytes(spki, signed, signature).catch(() => false))) {
    throw invalid(phrase("receipts.wrongAssertion"));
  }
  if (client.type !== "webauthn.get" || client.challenge !== toHex(await challengeOf(text))) {
    throw invalid(phrase("receipts.otherText"));
  }
  const heading = readActionText(text);
  if (!heading) throw invalid(phrase("receipts.notAnAction"));
  // WebAuthn, 6.1: the hash of the RP ID, and then the flags.
  const rpIdHashes = await Promise.all(domainsOf(heading.origin).map((it) => digest(utf8(it))));
  const isForSite = rpIdHashes.map(toHex).includes(toHex(authenticatorData.subarray(0, 32)));
  if (client.origin !== heading.origin || !isForSite) throw invalid(phrase("receipts.otherSite"));
  if (!((authenticatorData[32] ?? 0) & 1)) throw invalid(phrase("receipts.nobodyPresent"));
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
  throw invalid(phrase("receipts.damaged"));
}

/** The host and each domain above it, any of which can be the RP ID. */
function domainsOf(origin: string): string[] {
  const labels = URL.canParse(origin) ? new URL(origin).hostname.split(".") : [];
  return labels.map((_, index) => labels.slice(index).join("."));
}

export function invalid(reason: Words): ECPAuthError {
  return new ECPAuthError("invalid_receipt", phrase("receipts.invalid", { reason }));
}
