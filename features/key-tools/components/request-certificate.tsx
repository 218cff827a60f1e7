"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { SaveButton } from "@/components/forms/save-button";
import { TextField, VERBATIM, type FieldProps } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { StepHeading } from "@/components/ui/step-heading";
import { textOf } from "@/lib/browser/form-values";
import { inWorker } from "@/lib/browser/in-worker";
import { NewPassphraseFields } from "./new-passphrase-fields";
import { readNewPassphrase } from "./read-new-passphrase";

export function RequestCertificate(): ReactNode {
  const t = useTranslations();
  const [files, setFiles] = useState<{ keyPem: string; requestPem: string }>();

  async function makeFiles(form: FormData): Promise<void> {
    const { keyPem, key } = await inWorker("generateKeyFile", await readNewPassphrase(form));
    const requestPem = await inWorker("createRequest", key, {
      commonName: textOf(form, "commonName"),
      email: textOf(form, "email"),
      organization: textOf(form, "organization"),
      country: textOf(form, "country"),
    });
    setFiles({ keyPem, requestPem });
  }

  function optional(name: "email" | "organization" | "country"): FieldProps {
    return { name, label: t(`keyTools.${name}`), autoComplete: name, required: false };
  }

  if (files) {
    return (
      <div className="flex flex-col gap-4">
        <StepHeading title={t("keyTools.saveBoth")}>{t("keyTools.saveBothText")}</StepHeading>
        <div className="flex flex-col gap-2">
          <SaveButton fileName="private_key.pem" content={files.keyPem} />
          <SaveButton fileName="request.csr" content={files.requestPem} />
        </div>
        <p className="text-sm">{t("keyTools.whenIssued")}</p>
      </div>
    );
  }
  return (
    <Form
      onSubmit={makeFiles}
      submitLabel={t("keyTools.makeRequest")}
      busyLabel={t("ui.makingKey")}
    >
      <TextField
        label={t("certificate.holder")}
        name="commonName"
        autoComplete="name"
        hint={t("keyTools.nameHint")}
      />
      <TextField {...optional("email")} inputMode="email" {...VERBATIM} />
      <TextField {...optional("organization")} />
      <TextField {...optional("country")} hint={t("keyTools.countryHint")} />
      <NewPassphraseFields />
    </Form>
  );
}
