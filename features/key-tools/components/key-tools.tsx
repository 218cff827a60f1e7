"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { CertificateField, KeyFileFields } from "@/components/forms/fields";
import { Choice } from "@/components/ui/choice";
import { Form } from "@/components/ui/form";
import { findCertificate } from "@/lib/browser/certificates";
import { download } from "@/lib/browser/download";
import { fileOf, passphrasesOf, readFile } from "@/lib/browser/form-values";
import { inWorker } from "@/lib/browser/in-worker";
import { noteProtection, openKey } from "@/lib/browser/open-key";
import { replaceIfRemembered } from "@/lib/browser/remembered-file";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { InvalidCertificateError } from "@/lib/protocol/errors";
import { phrase, translate, type Words } from "@/lib/protocol/phrase";
import { NewPassphraseFields } from "./new-passphrase-fields";
import { readNewPassphrase } from "./read-new-passphrase";
import { RequestCertificate } from "./request-certificate";

async function changePassphrase(form: FormData): Promise<string> {
  const newPassphrase = await readNewPassphrase(form);
  const { otherEntries } = await openKey(form);
  const file = await readFile(fileOf(form, "keyFile"));
  const [passphrase, second] = passphrasesOf(form);
  const pem = await inWorker("changePassphrase", file, passphrase, newPassphrase, second);
  download(pem, "private_key.pem");
  await replaceIfRemembered(file, new File([pem], "private_key.pem"));
  noteProtection(null);
  // The new file has every certificate.
  const leftOut = describeLeftOut({ ...otherEntries, certificates: 0 });
  return describeSaved("private_key.pem", leftOut ?? phrase("keyTools.deleteOld"));
}

async function exportPkcs12(form: FormData): Promise<string> {
  const newPassphrase = await readNewPassphrase(form);
  const key = await openKey(form);
  const certificatePem = await findCertificate(form, key);
  if (!certificatePem) throw new InvalidCertificateError(phrase("keyTools.noCertificate"));
  const file = await readFile(fileOf(form, "keyFile"));
  const [passphrase, secondPassphrase] = passphrasesOf(form);
  const friendlyName = location.hostname;
  const options = { certificatePem, newPassphrase, secondPassphrase, friendlyName };
  download(await inWorker("exportPkcs12", file, passphrase, options), "key.p12");
  const dropped = key.otherCertificatePems?.filter((pem) => !certificatePem.includes(pem));
  const leftOut = describeLeftOut({ ...key.otherEntries, certificates: dropped?.length });
  return describeSaved("key.p12", leftOut ?? phrase("keyTools.signsInToo"));
}

function describeSaved(fileName: string, advice: Words): string {
  return translate([phrase("keyTools.saved", { fileName }), advice]);
}

export function KeyTools(): ReactNode {
  const t = useTranslations();
  const [tool, setTool] = useState<"passphrase" | "pkcs12" | "request">("passphrase");
  return (
    <>
      <Choice
        legend={t("keyTools.what")}
        options={{
          passphrase: t("keyTools.passphrase"),
          pkcs12: t("keyTools.pkcs12"),
          request: t("keyTools.request"),
        }}
        value={tool}
        onChange={setTool}
      />
      {tool === "request" ? (
        <RequestCertificate />
      ) : (
        <Form
          onSubmit={tool === "passphrase" ? changePassphrase : exportPkcs12}
          submitLabel={t("keyTools.saveNew")}
        >
          <KeyFileFields recall />
          {tool === "pkcs12" && <CertificateField hint={t("keyTools.certificateHint")} />}
          <NewPassphraseFields />
        </Form>
      )}
    </>
  );
}

/** The warning for a new file that lacks these entries of the old one, or null if it lacks none. */
export function describeLeftOut(entries: Partial<OpenedKey["otherEntries"]> = {}): string | null {
  const { privateKeys = 0, certificates = 0, rest = 0 } = entries;
  const items = [
    privateKeys > 0 && phrase("keyTools.otherKeys", { count: privateKeys }),
    certificates > 0 && phrase("keyTools.otherCertificates", { count: certificates }),
    rest > 0 && phrase("keyTools.otherEntries", { count: rest }),
  ].filter((item) => item !== false);
  const [first, second = "", third = ""] = items;
  if (!first) return null;
  return translate(phrase("keyTools.leftOut", { count: items.length, first, second, third }));
}
