import type { Node } from "@/lib/keys/formats/asn1";
import { outline } from "@/lib/keys/formats/certificate-outline";

export * from "@/lib/keys/formats/x509-fields";

export function subjectPublicKeyInfo(certificate: Node): Node | undefined {
  return outline(certificate).spki;
}
