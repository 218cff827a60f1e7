"use client";

import { useState, type ReactNode } from "react";
import { findCertificate } from "@/lib/browser/certificates";
import { download } from "@/lib/browser/download";
import { fileOf, readFile, textOf } from "@/lib/browser/form-values";
import { inWorker } from "@/lib/browser/in-worker";
import { openKey } from "@/lib/browser/open-key";
import { replaceIfRemembered } from "@/lib/browser/remembered-file";
import { noteProtection } from "@/lib/browser/weak-key";
import { InvalidCertificateError } from "@/lib/protocol/errors";
import { CertificateField, KeyFileFields, NewPassphraseField } from "../fields";
import { Choice } from "../ui/choice";
import { Form } from "../ui/form";
import { describeLeftOut } from "./describe-left-out";
import { readNewPassphrase } from "./read-new-passphrase";
import { RequestCertificate } from "./request-certificate";

const TOOLS = {
  passphrase: "Change the passphrase",
  pkcs12: "Save as a .p12",
  request: "Request a certificate",
};

async function changePassphrase(form: FormData): Promise<string> {
  const newPassphrase = await readNewPassphrase(form);
  const { otherEntries } = await openKey(form);
  const file = await readFile(fileOf(form, "keyFile"));
  const [passphrase, second] = [textOf(form, "passphrase"), textOf(form, "secondPassphrase")];
  const pem = await inWorker("changePassphrase", file, passphrase, newPassphrase, second);
  download(pem, "private_key.pem");
  await replaceIfRemembered(file, new File([pem], "private_key.pem"));
  noteProtection(null);
  // The new file has every certificate.
  const leftOut = describeLeftOut({ ...otherEntries, certificates: 0 });
  return `Saved as private_key.pem. ${leftOut ?? "Try it, and then delete the old file: that one still works."}`;
}

async function exportPkcs12(form: FormData): Promise<string> {
  const newPassphrase = await readNewPassphrase(form);
  const key = await openKey(form);
  const certificatePem = await findCertificate(form, key);
  if (!certificatePem) {
    throw new InvalidCertificateError(
      "The key file holds no certificate. Choose your certificate.pem too.",
    );
  }
  const file = await readFile(fileOf(form, "keyFile"));
  const secondPassphrase = textOf(form, "secondPassphrase");
  const options = {
    certificatePem,
    newPassphrase,
    secondPassphrase,
    friendlyName: location.hostname,
  };
  download(await inWorker("exportPkcs12", file, textOf(form, "passphrase"), options), "key.p12");
  const dropped = key.otherCertificatePems?.filter((pem) => !certificatePem.includes(pem));
  const leftOut = describeLeftOut({ ...key.otherEntries, certificates: dropped?.length });
  return `Saved as key.p12. ${leftOut ?? "You can sign in with it too."}`;
}

export function KeyTools(): ReactNode {
  const [tool, setTool] = useState<keyof typeof TOOLS>("passphrase");
  return (
    <>
      <Choice legend="What to do" options={TOOLS} value={tool} onChange={setTool} />
      {tool === "request" ? (
        <RequestCertificate />
      ) : (
        <Form
          onSubmit={tool === "passphrase" ? changePassphrase : exportPkcs12}
          submitLabel="Save the new file"
          busyLabel="Opening your key…"
        >
          <KeyFileFields recall />
          {tool === "pkcs12" && <CertificateField hint="Needed unless the key file holds it." />}
          <NewPassphraseField />
          <NewPassphraseField label="Repeat it" name="repeated" hint={null} />
        </Form>
      )}
    </>
  );
}
