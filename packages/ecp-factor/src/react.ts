"use client";

export { EnrolKey, type EnrolKeyProps } from "./react/enrol-key";
export { KeyFields, type KeyFieldsProps } from "./react/key-fields";
export { KeyPage, type KeyPageProps } from "./react/key-page";
export type { PageWords } from "./react/page-words";
export type { Words } from "./react/words";
