"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { Alert } from "@/components/ui/alert";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { FileField } from "@/components/ui/file-field";
import { Form } from "@/components/ui/form";
import { StepHeading } from "@/components/ui/step-heading";
import { fileOf, readFile } from "@/lib/browser/form-values";
import { digest, toHex } from "@/lib/keys/bytes";
import { checkReceipt, type CheckedReceipt } from "@/lib/keys/receipt";
import { findDetail } from "@/lib/protocol/action-text";
import { ActionText } from "./action-text";

type Result = CheckedReceipt & { hash: string | null };

export function CheckForm(): ReactNode {
  const t = useTranslations("receipts");
  const [result, setResult] = useState<Result & { choice: number }>();
  const [choice, setChoice] = useState(0);

  async function check(form: FormData): Promise<void> {
    setResult(undefined);
    const receipt = await checkReceipt(await readFile(fileOf(form, "receipt")));
    const file = fileOf(form, "document");
    const hash = file && toHex(await digest(await readFile(file, file.size)));
    setResult({ ...receipt, hash, choice });
  }

  return (
    // A verdict must not stand beside other files than it is for.
    <div className="contents" onChange={() => setChoice(choice + 1)}>
      <Card>
        <Form onSubmit={check} submitLabel={t("check")}>
          <FileField required label={t("receipt")} name="receipt" />
          <FileField label={t("document")} name="document" hint={t("documentHint")} />
        </Form>
      </Card>
      {result?.choice === choice && <Verdict {...result} />}
    </div>
  );
}

function Verdict(result: Result): ReactNode {
  const { text, fingerprint, certificate, chain, isIssuerMissing, hash } = result;
  const t = useTranslations("receipts");
  const detail = hash && findDetail(text, hash);
  const verdict = t(detail ? "validForFile" : "valid");
  const ofReceipt = isIssuerMissing ? t("uncheckedCertificate", { verdict }) : verdict;
  const facts = {
    [t("key")]: <code>{fingerprint}</code>,
    ...(certificate && { [t("name")]: t("unverified", { name: certificate.subject }) }),
    ...(hash && { [t("hash")]: <code>{hash}</code> }),
    [t("notProved")]:
      `${t(chain ? "whoIssued" : certificate ? "whoSelf" : "whoPasskey")} ${t("when")}`,
  };
  return (
    <Card>
      <StepHeading title={hash && !detail ? t("notForFile") : ofReceipt}>{t("proved")}</StepHeading>
      {detail && <Alert tone="success">{t("namesFile", { detail })}</Alert>}
      {hash && !detail && <Alert tone="danger">{t("lacksFile")}</Alert>}
      {isIssuerMissing && <Alert tone="warning">{t("issuerMissing")}</Alert>}
      <ActionText text={text} />
      <Facts facts={facts} />
    </Card>
  );
}
