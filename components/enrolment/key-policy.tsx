"use client";

import { createContext, type ReactNode } from "react";

export const SelfSignedAllowed = createContext(true);

/** Keeps the forms below it from offering a key that the server would refuse. */
export function KeyPolicy(props: { allowsSelfSigned: boolean; children: ReactNode }): ReactNode {
  return <SelfSignedAllowed value={props.allowsSelfSigned}>{props.children}</SelfSignedAllowed>;
}
