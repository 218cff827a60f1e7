import Link from "next/link";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { Pager } from "@/components/ui/pager";
import { requireSession } from "@/lib/server/guards";
import { listReceipts } from "../server/receipts";
import { ReceiptCard } from "./receipt-card";

export const generateMetadata = titled("signing.receipts");

export default async function ReceiptsPage(
  props: PageProps<"/account/receipts">,
): Promise<ReactNode> {
  const page = await listReceipts(await requireSession(), (await props.searchParams).page);
  const t = await getTranslations();
  return (
    <>
      <PageHeading title={t("signing.receipts")}>{t("signing.receiptsText")}</PageHeading>
      {page.items.map((receipt) => (
        <ReceiptCard key={receipt.id} {...receipt} />
      ))}
      {page.items.length === 0 && (
        <Card>
          <p className="text-sm text-muted">
            {t("signing.noReceipts")}{" "}
            <Link href="/dashboard" className="link">
              {t("signing.signSomething")}
            </Link>
          </p>
        </Card>
      )}
      <Pager number={page.number} hasMore={page.hasMore} />
    </>
  );
}
