"use client";

import { useTranslations } from "next-intl";
import { use, useState, useSyncExternalStore, type ReactNode } from "react";
import { prepareWorker } from "@/lib/browser/in-worker";
import { forgetFile, hasRememberedFile, recallFile } from "@/lib/browser/remembered-file";
import { watchStorage } from "@/lib/browser/storage";
import { MAX_KEY_NAME_LENGTH, MIN_PASSWORD_LENGTH } from "@/lib/protocol/limits";
import { SelfSignedAllowed } from "../enrolment/key-policy";
import { useStrictPolicy } from "../shell/policy-boundary";
import { Checkbox, SecretField, TextField, VERBATIM, type SecretProps } from "../ui/field";
import { FileField } from "../ui/file-field";
import { RefusalCode } from "../ui/form";

type Overrides = Partial<SecretProps>;

// Password managers keep one secret for a site, and must not put the passphrase in its place.
const NOT_THE_PASSWORD = {
  autoComplete: "off",
  "data-1p-ignore": true,
  "data-lpignore": true,
  "data-bwignore": true,
};

export function UsernameField(props: Overrides): ReactNode {
  const t = useTranslations();
  return (
    <TextField
      label={t("fields.username")}
      name="username"
      autoComplete="username"
      {...VERBATIM}
      {...props}
    />
  );
}

export function PasswordField(props: Overrides): ReactNode {
  const t = useTranslations();
  return (
    <SecretField
      label={t("fields.password")}
      name="password"
      autoComplete="current-password"
      {...props}
    />
  );
}

export function NewPasswordField(props: Overrides): ReactNode {
  const t = useTranslations();
  return (
    <SecretField
      label={t("fields.newPassword")}
      name="newPassword"
      autoComplete="new-password"
      hint={t("fields.newPasswordHint", { count: MIN_PASSWORD_LENGTH })}
      {...props}
    />
  );
}

export function NewPassphraseField(props: Overrides): ReactNode {
  const t = useTranslations();
  useStrictPolicy();
  return (
    <SecretField
      label={t("fields.newPassphrase")}
      object={t("fields.newPassphraseObject")}
      name="newPassphrase"
      hint={t("fields.newPassphraseHint")}
      {...NOT_THE_PASSWORD}
      {...props}
    />
  );
}

export function KeyNameField(props: Overrides): ReactNode {
  const t = useTranslations();
  return (
    <TextField label={t("keys.name")} name="name" maxLength={MAX_KEY_NAME_LENGTH} {...props} />
  );
}

/** The fields that `openKey` reads. With `recall`, they start with this device's remembered file. */
export function KeyFileFields({ recall = false }: { recall?: boolean }): ReactNode {
  const t = useTranslations();
  useStrictPolicy();
  const isRecalled = useSyncExternalStore(watchStorage, hasRememberedFile, () => false) && recall;
  return (
    <div className="flex flex-col gap-4" onFocus={() => window.isSecureContext && prepareWorker()}>
      <FileField
        required
        label={t("fields.keyFile")}
        name="keyFile"
        initialFile={isRecalled ? recallFile : undefined}
        hint={
          isRecalled ? (
            <>
              {t("fields.remembered")}{" "}
              <button type="button" className="link" onClick={forgetFile}>
                {t("fields.forget")}
              </button>
            </>
          ) : (
            t("fields.keyFileHint")
          )
        }
      />
      <SecretField
        label={t("fields.passphrase")}
        object={t("fields.passphraseObject")}
        name="passphrase"
        required={false}
        {...NOT_THE_PASSWORD}
      />
      <SecondPassphraseField />
    </div>
  );
}

/** Few files need it, so it appears when one does, and then stays. */
function SecondPassphraseField(): ReactNode {
  const t = useTranslations();
  const [isShown, setShown] = useState(false);
  if (use(RefusalCode) === "second_passphrase_required" && !isShown) setShown(true);
  if (!isShown) return null;
  return (
    <SecretField
      autoFocus
      label={t("fields.second")}
      name="secondPassphrase"
      hint={t("fields.secondHint")}
      required={false}
      {...NOT_THE_PASSWORD}
    />
  );
}

export function CertificateField({ hint }: { hint: string }): ReactNode {
  const t = useTranslations();
  return <FileField label={t("fields.certificate")} name="certificateFile" hint={hint} />;
}

/** A key that the user already has. `chooseCertificate` reads the last two fields. */
export function OwnKeyFields(): ReactNode {
  const t = useTranslations();
  return (
    <>
      <KeyFileFields />
      {use(SelfSignedAllowed) ? (
        <>
          <CertificateField hint={t("enrolment.certificateHint")} />
          <Checkbox name="newCertificate" label={t("enrolment.newCertificate")} />
        </>
      ) : (
        <CertificateField hint={t("enrolment.issuedHint")} />
      )}
    </>
  );
}
