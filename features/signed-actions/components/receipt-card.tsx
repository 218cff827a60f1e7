import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { buttonStyle } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Time } from "@/components/ui/time";
import { withBasePath } from "@/lib/protocol/base-path";
import type { ReceiptSummary } from "../server/receipts";
import { ActionText } from "./action-text";

export function ReceiptCard({ id, action, text, createdAt, assertion }: ReceiptSummary): ReactNode {
  const t = useTranslations();
  const keyParts = assertion
    ? (["public_key", "client_data", "authenticator_data"] as const)
    : (["certificate"] as const);
  const address = withBasePath(`/ecp/receipts/${id}`);
  return (
    <Card title={action} description={<Time value={createdAt} />}>
      <ActionText text={text} />
      <div className="flex flex-wrap items-center justify-between gap-3">
        <a download href={address} className={buttonStyle()}>
          {t("signing.downloadReceipt")}
        </a>
        <p className="flex flex-wrap gap-x-3 gap-y-1 text-sm text-muted">
          {t("signing.forOpenSsl")}
          {(["text", "signature", ...keyParts] as const).map((file) => (
            <a key={file} download href={`${address}?file=${file}`} className="link">
              {t(`signing.parts.${file}`)}
            </a>
          ))}
        </p>
      </div>
    </Card>
  );
}
