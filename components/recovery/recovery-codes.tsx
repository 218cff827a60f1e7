"use client";

import { useTranslations } from "next-intl";
import { withBasePath } from "@/lib/protocol/base-path";
import { SaveButton } from "../forms/save-button";
import { noteSaved, useUnsaved } from "../forms/use-unsaved";
import { Button, buttonStyle } from "../ui/button";
import { StepHeading } from "../ui/step-heading";

export interface IssuedCodes {
  username: string;
  recovery_codes: string[];
}

export function RecoveryCodes({ username, recovery_codes: codes }: IssuedCodes): React.ReactNode {
  const t = useTranslations();
  useUnsaved(codes.join(), true);
  const onSaved = (): void => noteSaved(codes.join());
  const file = [
    t("recovery.fileHeading", { username, origin: location.origin }),
    t("recovery.fileText"),
    "",
    ...codes,
    "",
  ];
  return (
    <>
      <StepHeading title={t("recovery.save")}>{t("recovery.saveText")}</StepHeading>
      <ul
        data-shown-once
        onCopy={onSaved}
        translate="no"
        aria-label={t("recovery.title")}
        className="rounded-lg bg-sunken p-3 text-center font-mono text-[0.8125rem] leading-6"
      >
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <SaveButton fileName="recovery_codes.txt" content={file.join("\n")} onSaved={onSaved} />
    </>
  );
}

/** The last step of a way in that issues codes. */
export function FirstRecoveryCodes(props: {
  issued: IssuedCodes;
  /** Null while the key is still to be saved. */
  next: string | null;
  children?: React.ReactNode;
}): React.ReactNode {
  const t = useTranslations();
  return (
    <div className="flex flex-col gap-4">
      {props.children}
      <RecoveryCodes {...props.issued} />
      {props.next ? (
        <a href={withBasePath(props.next)} className={buttonStyle("primary")}>
          {t("enrolment.continue")}
        </a>
      ) : (
        <Button disabled>{t("recovery.saveKeyFirst")}</Button>
      )}
    </div>
  );
}
