"use client";

import { useTranslations } from "next-intl";
import { openKey } from "@/lib/browser/open-key";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { ECPAuthError } from "@/lib/protocol/errors";
import { KeyFileFields } from "../forms/fields";
import { SaveButton } from "../forms/save-button";
import { Button } from "../ui/button";
import { Form } from "../ui/form";
import { StepHeading } from "../ui/step-heading";

interface Props {
  keyPem: string;
  certificate: string;
  fingerprint: string;
  submitLabel: string;
  onOpened: (key: OpenedKey) => Promise<void>;
  onBack: () => void;
}

/** Nothing is stored until the saved file has been opened again, so no account lacks its key. */
export function SaveKeyStep(props: Props): React.ReactNode {
  const t = useTranslations();
  async function submit(form: FormData): Promise<void> {
    const key = await openKey(form);
    if (key.publicKey.fingerprint !== props.fingerprint) {
      throw new ECPAuthError("key_mismatch", t("enrolment.otherFile"));
    }
    await props.onOpened(key);
  }

  return (
    <div className="flex flex-col gap-4">
      <StepHeading title={t("enrolment.saveKey")}>{t("enrolment.saveKeyText")}</StepHeading>
      <div className="flex flex-col gap-2">
        <SaveButton fileName="private_key.pem" content={props.keyPem} />
        <SaveButton fileName="certificate.pem" content={props.certificate} />
      </div>
      <p className="border-t border-line pt-4 text-sm">{t("enrolment.openSaved")}</p>
      <div className="flex flex-col gap-2">
        <Form onSubmit={submit} submitLabel={props.submitLabel}>
          <KeyFileFields />
        </Form>
        <Button onClick={props.onBack}>{t("enrolment.back")}</Button>
      </div>
    </div>
  );
}
