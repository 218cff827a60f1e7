import { OID as SHARED } from "@/lib/keys/formats/oids";

export const OID = {
  ...SHARED,

  // Names
  surname: "2.5.4.4",
  serialNumber: "2.5.4.5",
  givenName: "2.5.4.42",

  userPrincipalName: "1.3.6.1.4.1.311.20.2.3",

  // Extensions of certificates (RFC 5280, 4.2; RFC 3739; MS-WCCE)
  subjectDirectoryAttributes: "2.5.29.9",

  nameConstraints: "2.5.29.30",
  crlDistributionPoints: "2.5.29.31",
  certificatePolicies: "2.5.29.32",
  policyMappings: "2.5.29.33",
  policyConstraints: "2.5.29.36",
  extendedKeyUsage: "2.5.29.37",
  inhibitAnyPolicy: "2.5.29.54",
  qcStatements: "1.3.6.1.5.5.7.1.3",
  activeDirectorySid: "1.3.6.1.4.1.311.25.2",

  // Policies and purposes
  anyPolicy: "2.5.29.32.0",
  anyPurpose: "2.5.29.37.0",
  clientAuth: "1.3.6.1.5.5.7.3.2",
  ocspSigning: "1.3.6.1.5.5.7.3.9",
  smartCardLogon: "1.3.6.1.4.1.311.20.2.2",

  // Extensions of revocation lists and their entries (RFC 5280, 5.2 and 5.3)
  crlNumber: "2.5.29.20",
  reasonCode: "2.5.29.21",
  deltaCrlIndicator: "2.5.29.27",
  issuingDistributionPoint: "2.5.29.28",
  certificateIssuer: "2.5.29.29",

  // OCSP (RFC 6960)
  ocspBasic: "1.3.6.1.5.5.7.48.1.1",
  ocspNonce: "1.3.6.1.5.5.7.48.1.2",
  ocspNoCheck: "1.3.6.1.5.5.7.48.1.5",
  sha1: "1.3.14.3.2.26",
} as const;

/** Understood in any certificate, an OCSP responder's too. qcStatements ask nothing of a sign-in. */
export const COMMON_EXTENSIONS = [
  OID.basicConstraints,
  OID.keyUsage,
  OID.extendedKeyUsage,
  OID.subjectAltName,
  OID.certificatePolicies,
  OID.qcStatements,
];

export function isOid(text: string): boolean {
  return /^[012](\.(0|[1-9]\d{0,39})){1,40}$/.test(text);
}
