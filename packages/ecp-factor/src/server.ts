export * from "./errors";
export * from "./server/factor";
export type { KeyStatus } from "./server/life-cycle";
export type { Store, StoredKey, StoredNonce, StoredState } from "./server/store";
