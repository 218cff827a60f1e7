export * from "../lib/keys/formats/ec-private-key";
export type { KeyPair } from "../lib/keys/formats/key-pair";
