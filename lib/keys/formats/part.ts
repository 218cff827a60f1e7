// Tells what a piece of a file is from its structure. A PEM label is only a hint.
import type { ECPAuthError } from "../../protocol/errors";
import type { Bytes } from "../bytes";
import * as asn1 from "./asn1";
import { OID } from "./oids";
import { unsupportedKey } from "./refusals";

export type Part =
  | { kind: "plain-key" | "encrypted-key" | "pkcs12" | "certificate"; node: asn1.Node }
  | { kind: "dek-info-key"; cipherName: string; iv: Bytes; ciphertext: Bytes; isRsa: boolean }
  /** A private key that we cannot use. */
  | { kind: "foreign-key"; refusal: ECPAuthError; isEncrypted: boolean }
  /** No private key. `what` completes "That file is …", and is null for a damaged piece. */
  | { kind: "other"; what: string | null };

export function foreignKey(refusal: ECPAuthError, isEncrypted = false): Part {
  return { kind: "foreign-key", refusal, isEncrypted };
}

export function isPrivate(part: Part): boolean {
  return part.kind !== "certificate" && part.kind !== "other";
}

/** RSAPrivateKey (RFC 8017, A.1.2) */
export function isPkcs1(node: asn1.Node): boolean {
  return /^(integer ?){9}/.test(asn1.shapeOf(node));
}

/** Empty for a structure that we do not know. */
export function classify(node: asn1.Node): Part[] {
  const shape = asn1.shapeOf(node);
  const [first, second] = asn1.children(node);

  // SEC1 (RFC 5915), then PKCS#8 (RFC 5958), plain and encrypted, then PKCS#12 (RFC 7292).
  if (/^integer (octets|sequence octets)/.test(shape)) return [{ kind: "plain-key", node }];
  if (shape === "sequence octets") return [{ kind: "encrypted-key", node }];
  if (shape.startsWith("integer sequence") && asn1.shapeOf(second) === "oid [0]") {
    return [{ kind: "pkcs12", node }];
  }
  if (isPkcs1(node)) return [{ kind: "plain-key", node }];
  if (/^(integer ?){6}$/.test(shape)) return [foreignKey(unsupportedKey("DSA"))];

  if (shape === "sequence bits") return [{ kind: "other", what: "a public key" }];
  if (shape === "integer integer") return [{ kind: "other", what: "a public key or a signature" }];
  if (shape === "sequence sequence bits") {
    const signed = asn1.shapeOf(first);
    if (/^(\[0\] )?integer( sequence){5}/.test(signed)) return [{ kind: "certificate", node }];
    const what = signed.includes("time") ? "a revocation list" : "a certificate signing request";
    return [{ kind: "other", what }];
  }
  if (shape === "oid [0]" && asn1.oid(first) === OID.signedData) {
    // A .p7b chain (RFC 5652, 5.1).
    const chain = asn1.children(asn1.unwrap(second)).find((field) => asn1.typeOf(field) === "[0]");
    return chain ? asn1.children(chain).flatMap(classify) : [];
  }
  return [];
}
