// Loaded on demand, for keys that do not state their curve and point in the usual way.
import { p256, p384, p521 } from "@noble/curves/nist.js";
import { phrase } from "../../protocol/words";
import { type Bytes, toHex } from "../bytes";
import { type Curve, CURVE_NAMES } from "../public-key";
import * as asn1 from "./asn1";
import { damaged, unsupportedKey } from "./refusals";

const MATH = { "P-256": p256, "P-384": p384, "P-521": p521 };
const SECP256K1_PRIME = 2n ** 256n - 2n ** 32n - 977n;

export function derivePoint(curve: Curve, scalar: Bytes): Bytes {
  try {
    return new Uint8Array(MATH[curve].getPublicKey(scalar, false));
  } catch (cause) {
    throw damaged(cause);
  }
}

export function decompressPoint(curve: Curve, point: Bytes): Bytes {
  try {
    return new Uint8Array(MATH[curve].Point.fromBytes(point).toBytes(false));
  } catch (cause) {
    throw damaged(cause);
  }
}

/**
 * The curve that explicit parameters (SEC 1, C.2) spell out. The generator must match too:
 * with one of their choosing, anyone can claim another's public key (CVE-2020-0601).
 */
export function matchParameters(parameters: asn1.Node): Curve {
  const [, field, equation, generator, order] = asn1.children(parameters);
  const [a, b] = asn1.children(equation);
  const { value: prime } = asn1.identified(field);
  const stated = [prime, a, b, order].map((node) => BigInt(`0x0${toHex(asn1.content(node))}`));
  const statedGenerator = toHex(asn1.content(generator)).replace(/^0[67]/, "04");

  const match = CURVE_NAMES.find((name) => {
    const { Point } = MATH[name];
    const known = Point.CURVE();
    return (
      [known.p, known.a, known.b, known.n].every((value, index) => value === stated[index]) &&
      [Point.BASE.toHex(true), Point.BASE.toHex(false)].includes(statedGenerator)
    );
  });
  if (match) return match;
  const name =
    stated[0] === SECP256K1_PRIME ? phrase("keyFiles.secp256k1") : phrase("keyFiles.anotherCurve");
  throw unsupportedKey(phrase("keyFiles.explicitCurve", { curve: name }));
}
