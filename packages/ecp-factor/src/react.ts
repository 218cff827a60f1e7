"use client";

export { EnrolKey, type EnrolKeyProps } from "./react/enrol-key";
export { KeyFields, type KeyFieldsProps } from "./react/key-fields";
export type { Words } from "./react/words";
