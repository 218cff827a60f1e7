import { type Bytes, toFixedLength } from "../bytes";
import { type Curve, CURVE_NAMES, CURVES, toPublicKey } from "../public-key";
import * as asn1 from "./asn1";
import * as der from "./der";
import { readAlgorithm, readCurve, readPoint } from "./ec-point";
import { importKeyPair, type KeyPair } from "./key-pair";
import { OID } from "./oids";
import { damaged, load } from "./refusals";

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

export type { KeyPair };
