import { phrase } from "../../protocol/words";
import { concat, toFixedLength, type Bytes } from "../bytes";
import { CURVE_NAMES, CURVES, toPublicKey, type Curve } from "../public-key";
import * as asn1 from "./asn1";
import * as der from "./der";
import { importKeyPair, type KeyPair } from "./key-pair";
import { nameOf, OID } from "./oids";
import { damaged, load, unsupportedKey } from "./refusals";

/** Reads plain PKCS#8 or SEC1 and rebuilds it in the one form that every browser imports. */
export async function readPrivateKey(node: asn1.Node): Promise<KeyPair> {
  const [, algorithm, wrapped] = asn1.children(node);
  const outerCurve = asn1.typeOf(algorithm) === "sequence" ? await readAlgorithm(algorithm) : null;

  // ECPrivateKey (RFC 5915, section 3)
  const [, secret, ...optional] = asn1.children(
    outerCurve ? asn1.decode(asn1.content(wrapped)) : node,
  );
  const [parameters, storedPoint] = ["[0]", "[1]"].map((tag) =>
    optional.find((field) => asn1.typeOf(field) === tag),
  );
  const stored = storedPoint && asn1.bits(asn1.unwrap(storedPoint));
  const curve =
    outerCurve ?? (parameters ? await readCurve(asn1.unwrap(parameters)) : curveOfPoint(stored));
  const scalar = toFixedLength(asn1.content(secret), CURVES[curve].sizeBytes);
  if (!scalar) throw damaged();
  const point = stored
    ? await readPoint(curve, stored)
    : (await load(import("./curve-math"))).derivePoint(curve, scalar);

  const pkcs8 = toPkcs8(curve, scalar, point);
  const publicKey = await toPublicKey(curve, point);
  return importKeyPair(
    { pkcs8, publicKey, secrets: [scalar] },
    { name: "ECDSA", namedCurve: curve },
  );
}

/** `certtool -k` can leave the curve out. A wrong guess fails, as the point is not on that curve. */
function curveOfPoint(point: Bytes | undefined): Curve {
  const curve = CURVE_NAMES.find((name) => point?.length === 1 + 2 * CURVES[name].sizeBytes);
  if (!curve) throw damaged();
  return curve;
}

function toPkcs8(curve: Curve, scalar: Bytes, point: Bytes): Bytes {
  const key = der.sequence(
    der.integer(1),
    der.octetString(scalar),
    der.explicit(1, der.bitString(point)),
  );
  const algorithm = der.sequence(der.oid(OID.ecPublicKey), der.oid(CURVES[curve].oid));
  return der.sequence(der.integer(0), algorithm, der.octetString(key));
}

/** The curve of a key's AlgorithmIdentifier (RFC 5480, 2.1.1). */
export async function readAlgorithm(algorithm: asn1.Node | undefined): Promise<Curve> {
  const { id, value } = asn1.identified(algorithm);
  if (id !== OID.ecPublicKey) throw unsupportedKey(nameOf(id));
  return readCurve(value);
}

export async function readCurve(parameters: asn1.Node | undefined): Promise<Curve> {
  if (parameters && asn1.typeOf(parameters) === "sequence") {
    return (await load(import("./curve-math"))).matchParameters(parameters);
  }
  const id = asn1.oid(parameters);
  const curve = CURVE_NAMES.find((name) => CURVES[name].oid === id);
  if (!curve) throw unsupportedKey(phrase("keyFiles.onCurve", { curve: nameOf(id) }));
  return curve;
}

/** A point's first byte gives its form: 2 or 3 compressed, 4 uncompressed, 6 or 7 hybrid. */
export async function readPoint(curve: Curve, point: Bytes): Promise<Bytes> {
  if (point[0] === 2 || point[0] === 3) {
    return (await load(import("./curve-math"))).decompressPoint(curve, point);
  }
  const isWhole = point.length === 1 + 2 * CURVES[curve].sizeBytes;
  if (!isWhole || ![4, 6, 7].includes(point[0] ?? 0)) throw damaged();
  const uncompressed = concat([[4], point.subarray(1)]);
  // The import refuses a point that is not on the curve.
  await crypto.subtle
    .importKey("raw", uncompressed, { name: "ECDSA", namedCurve: curve }, false, ["verify"])
    .catch((cause: unknown) => Promise.reject(damaged(cause)));
  return uncompressed;
}
