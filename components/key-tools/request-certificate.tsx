"use client";

import { useState, type ReactNode } from "react";
import { textOf } from "@/lib/browser/form-values";
import { inWorker } from "@/lib/browser/in-worker";
import { NewPassphraseField } from "../fields";
import { SaveButton } from "../save-button";
import { TextField, VERBATIM } from "../ui/field";
import { Form } from "../ui/form";
import { StepHeading } from "../ui/step-heading";
import { readNewPassphrase } from "./read-new-passphrase";

export function RequestCertificate(): ReactNode {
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

  if (files) {
    return (
      <div className="flex flex-col gap-4">
        <StepHeading title="Save both files">
          Keep private_key.pem to yourself. Nobody else has a copy, and the certificate is of no use
          without it. Send only request.csr to your authority.
        </StepHeading>
        <div className="flex flex-col gap-2">
          <SaveButton fileName="private_key.pem" content={files.keyPem} />
          <SaveButton fileName="request.csr" content={files.requestPem} />
        </div>
        <p className="text-sm">
          When the certificate arrives, register or add a key with “I already have a key”, and
          choose both private_key.pem and the certificate.
        </p>
      </div>
    );
  }
  return (
    <Form onSubmit={makeFiles} submitLabel="Make the key and request" busyLabel="Making your key…">
      <TextField
        label="Name"
        name="commonName"
        autoComplete="name"
        hint="The certificate’s common name (CN), as your authority wants it."
      />
      <TextField
        label="E-mail address (optional)"
        name="email"
        autoComplete="email"
        inputMode="email"
        required={false}
        {...VERBATIM}
      />
      <TextField
        label="Organisation (optional)"
        name="organization"
        autoComplete="organization"
        required={false}
      />
      <TextField
        label="Country (optional)"
        name="country"
        autoComplete="country"
        hint="Two letters, such as ES."
        required={false}
      />
      <NewPassphraseField />
      <NewPassphraseField label="Repeat it" name="repeated" hint={null} />
    </Form>
  );
}
