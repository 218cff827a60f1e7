"use client";

import { ConfirmButton } from "@/components/forms/confirm-button";
import { unwrap } from "@/lib/browser/server";
import { setFileSignInAction } from "../server/actions";

export function FileSignInButton({ isOn }: { isOn: boolean }): React.ReactNode {
  return (
    <ConfirmButton
      message={isOn ? "passkeys.turnOff" : "passkeys.turnOn"}
      change={(_form, password) => unwrap(setFileSignInAction({ isOn: !isOn, password }))}
    />
  );
}
