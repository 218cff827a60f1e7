import { phrase } from "../../protocol/phrase";
import { type Bytes, concat } from "../bytes";
import { type Curve, CURVE_NAMES, CURVES } from "../public-key";
import * as asn1 from "./asn1";
import { nameOf, OID } from "./oids";
import { damaged, load, unsupportedKey } from "./refusals";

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
