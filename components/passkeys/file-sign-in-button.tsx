"use client";

import type { ReactNode } from "react";
import { unwrap } from "@/lib/browser/server";
import { setFileSignInAction } from "@/lib/server/passkeys/actions";
import { ConfirmButton } from "../confirm-button";

export function FileSignInButton({ isOn }: { isOn: boolean }): ReactNode {
  return (
    <ConfirmButton
      label={isOn ? "Turn it off" : "Turn it on"}
      title={`Turn ${isOn ? "off" : "on"} sign-in by key file?`}
      description={
        isOn
          ? "Your other sign-ins by file end. If you lose your passkeys, you will need a recovery code."
          : "Your key files will sign you in again."
      }
      change={(_form, password) => unwrap(setFileSignInAction({ isOn: !isOn, password }))}
    />
  );
}
