export { readCertifiedKey } from "@/lib/keys/formats/certificate-outline";
export * from "../lib/keys/formats/ec-private-key";
