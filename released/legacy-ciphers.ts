export * from "../lib/keys/formats/legacy-ciphers";
export { decryptDes as decryptTripleDes } from "../lib/keys/formats/legacy-ciphers";
