import { withoutLeadingZeros } from "../bytes";
import { type PublicKey, withFingerprint } from "../public-key";
import { findRsaFault, toRsaSpki } from "../rsa-key";
import * as asn1 from "./asn1";
import { damaged, unsupportedRsa } from "./refusals";

/** The modulus and exponent, read as unsigned: some tools leave out the zero before a top bit. */
export async function readRsaNumbers([n, e]: asn1.Node[]): Promise<PublicKey> {
  if (asn1.typeOf(n) !== "integer" || asn1.typeOf(e) !== "integer") throw damaged();
  const numbers = {
    modulus: withoutLeadingZeros(asn1.content(n)),
    exponent: withoutLeadingZeros(asn1.content(e)),
  };
  const fault = findRsaFault(numbers);
  if (fault) throw unsupportedRsa(fault);
  return withFingerprint(null, toRsaSpki(numbers));
}
