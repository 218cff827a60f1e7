"use client";

import { use, useState, useSyncExternalStore, type ReactNode } from "react";
import { prepareWorker } from "@/lib/browser/in-worker";
import { forgetFile, hasRememberedFile, recallFile } from "@/lib/browser/remembered-file";
import { watchStorage } from "@/lib/browser/storage";
import { MIN_PASSWORD_LENGTH } from "@/lib/protocol/limits";
import { SelfSignedAllowed } from "./enrolment/key-policy";
import { useStrictPolicy } from "./shell/policy-boundary";
import { Checkbox, SecretField, TextField, VERBATIM, type FieldProps } from "./ui/field";
import { FileField } from "./ui/file-field";
import { RefusalCode } from "./ui/form";

type Overrides = Partial<FieldProps>;

// Password managers keep one secret for a site, and must not put the passphrase in its place.
const NOT_THE_PASSWORD = {
  autoComplete: "off",
  "data-1p-ignore": true,
  "data-lpignore": true,
  "data-bwignore": true,
};

export function UsernameField(props: Overrides): ReactNode {
  return (
    <TextField label="Username" name="username" autoComplete="username" {...VERBATIM} {...props} />
  );
}

export function PasswordField(props: Overrides): ReactNode {
  return (
    <SecretField label="Password" name="password" autoComplete="current-password" {...props} />
  );
}

export function NewPasswordField(props: Overrides): ReactNode {
  return (
    <SecretField
      label="New password"
      name="newPassword"
      autoComplete="new-password"
      hint={`At least ${MIN_PASSWORD_LENGTH} characters, and not a common one.`}
      {...props}
    />
  );
}

export function NewPassphraseField(props: Overrides): ReactNode {
  useStrictPolicy();
  return (
    <SecretField
      label="New passphrase"
      name="newPassphrase"
      hint="It encrypts your key file, and must differ from your password."
      {...NOT_THE_PASSWORD}
      {...props}
    />
  );
}

function useHasRememberedFile(): boolean {
  return useSyncExternalStore(watchStorage, hasRememberedFile, () => false);
}

/** The fields that `openKey` reads. With `recall`, they start with this device's remembered file. */
export function KeyFileFields({ recall = false }: { recall?: boolean }): ReactNode {
  useStrictPolicy();
  const isRecalled = useHasRememberedFile() && recall;
  return (
    <div className="flex flex-col gap-4" onFocus={() => window.isSecureContext && prepareWorker()}>
      <FileField
        key={String(isRecalled)}
        required
        label="Key file"
        name="keyFile"
        initialFile={isRecalled ? recallFile : undefined}
        hint={
          isRecalled ? (
            <>
              This device remembers an encrypted file.{" "}
              <button type="button" className="link" onClick={forgetFile}>
                Forget it
              </button>
            </>
          ) : (
            "Your private_key.pem or .p12. It stays in this browser."
          )
        }
      />
      <SecretField label="Passphrase" name="passphrase" required={false} {...NOT_THE_PASSWORD} />
      <SecondPassphraseField />
    </div>
  );
}

/** Few files need it, so it appears when one does, and then stays. */
function SecondPassphraseField(): ReactNode {
  const [isShown, setShown] = useState(false);
  if (use(RefusalCode) === "second_passphrase_required" && !isShown) setShown(true);
  if (!isShown) return null;
  return (
    <SecretField
      autoFocus
      label="Second password"
      name="secondPassphrase"
      hint="The password of the key inside the file. Java calls it the key password."
      required={false}
      {...NOT_THE_PASSWORD}
    />
  );
}

export function CertificateField({ hint }: { hint: string }): ReactNode {
  return <FileField label="Certificate (optional)" name="certificateFile" hint={hint} />;
}

/** A key that the user already has. `chooseCertificate` reads the last two fields. */
export function OwnKeyFields(): ReactNode {
  return (
    <>
      <KeyFileFields />
      {use(SelfSignedAllowed) ? (
        <>
          <CertificateField hint="Without one, yours is taken from the key file, or a new one is made." />
          <Checkbox name="newCertificate" label="Make a new certificate instead" />
        </>
      ) : (
        <CertificateField hint="The one from your authority. Needed unless the key file holds it." />
      )}
    </>
  );
}
