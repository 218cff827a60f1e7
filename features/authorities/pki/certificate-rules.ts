// What a certificate's extensions allow and demand (RFC 5280, 4.2.1). Null means "not stated".
import type { Bytes } from "@/lib/keys/bytes";
import * as x509 from "@/lib/keys/formats/x509-library";
import * as der from "./der-reader";
import { type Extension, findExtension, itemsOf } from "./extensions";
import { OID } from "./oids";
import { damage } from "./refusals";

export interface CertificateRules {
  isAuthority: boolean;
  /** What the key may sign: all three, if the certificate lists no key usages. */
  maySign: { data: boolean; certificates: boolean; lists: boolean };
  purposes: string[] | null;
  policies: string[];
  policyMappings: { from: string; to: string }[];
  /** Each counts the certificates that may follow before it bites. */
  pathLength: number | null;
  requireExplicitPolicy: number | null;
  inhibitPolicyMapping: number | null;
  inhibitAnyPolicy: number | null;
}

export function readCertificateRules(extensions: Extension[]): CertificateRules {
  // One by one: X509Certificate would also fail on a malformed extension that decides nothing.
  const read = <Parsed>(id: string, Type: new (raw: Bytes) => Parsed): Parsed | undefined => {
    const found = extensions.find((extension) => extension.id === id);
    return found && new Type(found.bytes);
  };
  const basic = read(OID.basicConstraints, x509.BasicConstraintsExtension);
  const keyUsage = read(OID.keyUsage, x509.KeyUsagesExtension);
  const allows = (flag: x509.KeyUsageFlags): boolean => !keyUsage || (keyUsage.usages & flag) !== 0;
  const mappings = read(OID.policyMappings, x509.Extension);
  const constraints = itemsOf(extensions, OID.policyConstraints);
  const requireExplicitPolicy = readCount(der.take(constraints, der.primitive(0)));
  const inhibitPolicyMapping = readCount(der.take(constraints, der.primitive(1)));
  if (constraints.length > 0) throw damage();
  return {
    isAuthority: basic?.ca === true,
    maySign: {
      data: allows(x509.KeyUsageFlags.digitalSignature),
      certificates: allows(x509.KeyUsageFlags.keyCertSign),
      lists: allows(x509.KeyUsageFlags.cRLSign),
    },
    purposes:
      read(OID.extendedKeyUsage, x509.ExtendedKeyUsageExtension)?.usages.map(String) ?? null,
    policies: [...(read(OID.certificatePolicies, x509.CertificatePolicyExtension)?.policies ?? [])],
    policyMappings: Array.from(
      mappings ? x509.AsnConvert.parse(mappings.value, x509.PolicyMappings) : [],
      (mapping) => ({ from: mapping.issuerDomainPolicy, to: mapping.subjectDomainPolicy }),
    ),
    pathLength: basic?.pathLength === undefined ? null : toCount(basic.pathLength),
    requireExplicitPolicy,
    inhibitPolicyMapping,
    inhibitAnyPolicy: readCount(findExtension(extensions, OID.inhibitAnyPolicy)),
  };
}

function readCount(element: der.Element | undefined): number | null {
  return element ? toCount(der.integer(element, element.tag)) : null;
}

function toCount(value: number | bigint): number {
  if (!(Number(value) >= 0)) throw damage();
  return Number(value);
}
