import type { Name } from "@peculiar/asn1-x509";
import type { Bytes } from "@/lib/keys/bytes";
import { decode, type Node } from "@/lib/keys/formats/asn1";
import * as facts from "@/lib/keys/formats/certificate-facts";
import { AsnConvert } from "@/lib/keys/formats/x509-library";

export type { HolderNames } from "@/lib/keys/formats/certificate-facts";

const nodeOf = (name: Name): Node => decode(new Uint8Array(AsnConvert.serialize(name)));

export function readHolderNames(subject: Name, altNames?: Bytes): facts.HolderNames {
  return facts.readHolderNames(nodeOf(subject), altNames);
}

export function formatName(name: Name): string {
  return facts.formatName(nodeOf(name));
}
