import { useTranslations } from "next-intl";
import { Card } from "@/components/ui/card";
import { TextField } from "@/components/ui/field";
import { SignedActionForm } from "../components/signed-action-form";
import { approvePaymentAction } from "./actions";

export function ExamplePayment(): React.ReactNode {
  const t = useTranslations();
  return (
    <Card title={t("signing.example")} description={t("signing.exampleText")}>
      <SignedActionForm action={approvePaymentAction} submitLabel={t("signing.review")}>
        <div className="grid gap-4 sm:grid-cols-[2fr_1fr]">
          <TextField label={t("signing.payee")} name="payee" autoComplete="off" />
          <TextField
            label={t("signing.amount")}
            name="amount"
            inputMode="decimal"
            autoComplete="off"
          />
        </div>
      </SignedActionForm>
    </Card>
  );
}
