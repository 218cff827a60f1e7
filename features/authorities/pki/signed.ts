// The envelope of a certificate, a revocation list and an OCSP answer: data, algorithm, signature.
import { type Bytes, toHex } from "@/lib/keys/bytes";
import { fromDer } from "@/lib/keys/signature";
import { phrase } from "@/lib/protocol/phrase";
import * as der from "./der-reader";
import { damage, Fault, predicateOf } from "./refusals";
import { readKeyType, readSignatureAlgorithm, type KeyType } from "./signature-algorithm";

export interface Signed {
  data: der.Element;
  algorithm: der.Element;
  signature: der.Element;
}

export function readSigned([data, algorithm, signature, extra]: der.Element[]): Signed {
  if (extra) throw damage();
  return {
    data: der.required(data, der.TAG.sequence),
    algorithm: der.required(algorithm, der.TAG.sequence),
    signature: der.required(signature, der.TAG.bits),
  };
}

/** Only the inner one is covered by the signature (RFC 5280, 4.1.1.2 and 5.1.1.2). */
export function checkInnerAlgorithm({ algorithm }: Signed, inner: der.Element | undefined): void {
  const { bytes } = der.required(inner, der.TAG.sequence);
  if (bytes.length !== algorithm.bytes.length || toHex(bytes) !== toHex(algorithm.bytes)) {
    throw new Fault(phrase("paths.twoAlgorithms"));
  }
}

/** False for another key's or a malformed signature. Throws for an algorithm or key that we refuse. */
export async function isSignedBy(signed: Signed, spki: Bytes): Promise<boolean> {
  const algorithm = readSignatureAlgorithm(signed.algorithm);
  const keyType = readSignerKey(spki);
  if ((algorithm.name === "ECDSA") !== (keyType.family === "EC")) return false;
  try {
    const written = der.bits(signed.signature);
    const signature = keyType.family === "EC" ? fromDer(written, keyType.sizeBytes) : written;
    if (!signature) return false;
    const parameters = { ...algorithm, ...keyType };
    const key = await crypto.subtle.importKey("spki", spki, parameters, false, ["verify"]);
    return await crypto.subtle.verify(algorithm, key, signature, signed.data.bytes);
  } catch {
    return false;
  }
}

function readSignerKey(spki: Bytes): KeyType {
  try {
    return readKeyType(spki);
  } catch (cause) {
    throw new Fault(phrase("paths.signer", { fault: predicateOf(cause) }), { cause });
  }
}
