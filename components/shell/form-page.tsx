import { useTranslations } from "next-intl";
import { translate, type MessageKey } from "@/lib/protocol/phrase";
import { Card } from "../ui/card";
import { PageHeading } from "../ui/page-heading";

type Props = React.PropsWithChildren<{ title: MessageKey; text: MessageKey }>;

/** A heading, and a card for the one form that the page is for. */
export function FormPage({ title, text, children }: Props): React.ReactNode {
  const t = useTranslations();
  return (
    <>
      <PageHeading title={translate({ key: title }, t)}>{translate({ key: text }, t)}</PageHeading>
      <Card>{children}</Card>
    </>
  );
}
