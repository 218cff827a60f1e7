import { getTranslations } from "next-intl/server";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { buttonStyle } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { Pager } from "@/components/ui/pager";
import { TextLink } from "@/components/ui/text-link";
import { Time } from "@/components/ui/time";
import { withBasePath } from "@/lib/protocol/base-path";
import { requireSession } from "@/lib/server/guards";
import { ExamplePayment } from "../example-payment/example-payment";
import { listReceipts, type ReceiptSummary } from "../server/receipts";
import { ActionText } from "./action-text";

export const generateMetadata = titled("signing.receipts");

export default async function ReceiptsPage(
  props: PageProps<"/account/receipts">,
): Promise<ReactNode> {
  const session = await requireSession();
  const page = await listReceipts(session, (await props.searchParams).page);
  const t = await getTranslations();
  return (
    <>
      <PageHeading title={t("signing.receipts")}>
        {t("signing.receiptsText")} <TextLink href="/check-receipt">{t("receipts.title")}</TextLink>
      </PageHeading>
      {page.items.map((receipt) => (
        <ReceiptCard key={receipt.id} {...receipt} />
      ))}
      {page.items.length === 0 && (
        <Card>
          <p className="text-sm text-muted">{t("signing.noReceipts")}</p>
        </Card>
      )}
      <Pager number={page.number} hasMore={page.hasMore} />
      <ExamplePayment />
    </>
  );
}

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
