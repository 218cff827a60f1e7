// @peculiar/x509 throws on import unless this polyfill has run. The bundler may merge it with its
// sister packages, so all three are imported only here.
import "reflect-metadata";

export { AsnConvert, AsnParser } from "@peculiar/asn1-schema";
export { Certificate, PolicyMappings } from "@peculiar/asn1-x509";
export * from "@peculiar/x509";
