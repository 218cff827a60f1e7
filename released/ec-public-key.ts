export { readCertifiedKey } from "@/lib/keys/formats/certified-key";
export * from "@/lib/keys/formats/ec-point";
