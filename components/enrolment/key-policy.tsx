"use client";

import { createContext, type ReactNode } from "react";

export const SelfSignedAllowed = createContext(true);
export const PasskeyRequired = createContext(false);

export function KeyPolicyProvider(props: {
  allowsSelfSigned: boolean;
  requiresPasskey: boolean;
  children: ReactNode;
}): ReactNode {
  return (
    <SelfSignedAllowed value={props.allowsSelfSigned}>
      <PasskeyRequired value={props.requiresPasskey}>{props.children}</PasskeyRequired>
    </SelfSignedAllowed>
  );
}
