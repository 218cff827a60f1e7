import { z } from "zod";
import { readActionText, type ActionHeading } from "@/lib/protocol/action-text";
import { decodeJsonText } from "@/lib/protocol/json-text";
import { checkCertificate, checkValidity } from "./check-certificate";
import { invalid } from "./passkey-receipt";
import { readCertificate, type Certificate } from "./read-certificate";
import { verifySignature } from "./signature";

const signed = z.object({
  text: z.string(),
  /** Of the text's UTF-8 bytes, as `openssl dgst -sha256 -sign` writes it, in hex. */
  signature: z.string(),
  /** PEM. */
  certificate: z.string(),
});

const assertion = z.object({ client_data: z.string(), authenticator_data: z.string() });

const schema = z.union([
  signed.extend({ version: z.literal(1) }),
  // Made with an authority's certificate. `chain` is its issuers, in PEM.
  signed.extend({ version: z.literal(2), chain: z.string().min(1) }),
  // Made with a passkey, whose `certificate` is empty.
  signed.extend({ version: z.literal(3), public_key: z.string(), ...assertion.shape }),
]);

export type Receipt = z.output<typeof schema>;
export type StoredReceipt = z.output<typeof signed> & { chain: string | null; assertion?: unknown };

export function toReceipt(stored: StoredReceipt): Receipt {
  const { text, signature, certificate, chain } = stored;
  if (stored.assertion) {
    const parts = assertion.parse(stored.assertion);
    return { version: 3, text, signature, certificate: "", public_key: certificate, ...parts };
  }
  return chain
    ? { version: 2, text, signature, certificate, chain }
    : { version: 1, text, signature, certificate };
}

/**
 * Checks that the certificate's key signed the text, that it was valid at the text's time and, in
 * version 1, that it names the text's user. It needs no server, so a later revocation changes
 * nothing. `chain` is not verified here: that takes an authority that the reader trusts.
 */
export async function verifyReceipt(
  file: Uint8Array | string,
): Promise<{ text: string; heading: ActionHeading; certificate: Certificate; chain?: string }> {
  const receipt = parseReceipt(file);
  if (receipt.version === 3) throw invalid("it is a passkey's, for `verifyPasskeyReceipt`");
  const { text, signature, certificate: pem } = receipt;
  const certificate = await readCertificate(pem);
  if (!(await verifySignature(certificate.publicKey.spki, text, signature))) {
    throw invalid("its signature does not match its text and certificate");
  }
  const heading = readActionText(text);
  if (!heading) throw invalid("its text is not that of a signed action");
  if (receipt.version === 2) {
    checkValidity(certificate, heading.time);
    return { text, heading, certificate, chain: receipt.chain };
  }
  checkCertificate(certificate, { username: heading.username, now: heading.time });
  return { text, heading, certificate };
}

export function parseReceipt(file: Uint8Array | string): Receipt {
  try {
    return schema.parse(JSON.parse(typeof file === "string" ? file : decodeJsonText(file)));
  } catch {
    throw invalid(
      'it is not UTF-8 or UTF-16 JSON with "text", "signature", "certificate" and a known "version" and its fields',
    );
  }
}
