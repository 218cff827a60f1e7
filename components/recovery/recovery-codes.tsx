"use client";

import type { ReactNode } from "react";
import { withBasePath } from "@/lib/protocol/base-path";
import { SaveButton } from "../save-button";
import { Button, buttonStyle } from "../ui/button";
import { StepHeading } from "../ui/step-heading";

export interface IssuedCodes {
  username: string;
  recovery_codes: string[];
}

export function RecoveryCodes({ username, recovery_codes: codes }: IssuedCodes): ReactNode {
  const file = [
    `Recovery codes of ${username} at ${location.origin}`,
    "Each works once.",
    "",
    ...codes,
    "",
  ];
  return (
    <>
      <StepHeading title="Save your recovery codes">
        With your password or your key, one of these restores the other. They are shown only now.
        Keep them apart from your key file.
      </StepHeading>
      <ul
        aria-label="Recovery codes"
        className="rounded-lg bg-sunken p-3 text-center font-mono text-[0.8125rem] leading-6"
      >
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <SaveButton fileName="recovery_codes.txt" content={file.join("\n")} />
    </>
  );
}

/** The last step of a way in that issues codes. */
export function FirstRecoveryCodes(props: {
  issued: IssuedCodes;
  /** Null while the key is still to be saved. */
  next: string | null;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="flex flex-col gap-4">
      {props.children}
      <RecoveryCodes {...props.issued} />
      {props.next ? (
        <a href={withBasePath(props.next)} className={buttonStyle("primary")}>
          Continue
        </a>
      ) : (
        <Button disabled>Save your key to continue</Button>
      )}
    </div>
  );
}
