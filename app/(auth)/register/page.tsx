import { forbidden, redirect } from "next/navigation";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { RegisterForm } from "@/components/enrolment/register-form";
import { titled } from "@/components/language/titled";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { returnPath } from "@/lib/protocol/return-path";
import { isRegistrationOpen } from "@/lib/server/accounts/register";
import { currentSession } from "@/lib/server/guards";
import { settings } from "@/lib/server/settings";

export const generateMetadata = titled("pages.createAccount");

export default async function RegisterPage(props: PageProps<"/register">): Promise<ReactNode> {
  const t = await getTranslations();
  const next = returnPath((await props.searchParams).next);
  if (!isRegistrationOpen()) forbidden();
  if (await currentSession()) redirect(next);
  return (
    <>
      <PageHeading title={t("pages.createAccount")}>{t("pages.registerText")}</PageHeading>
      <Card>
        <RegisterForm keyGeneration={settings().ECP_KEY_GENERATION} next={next} />
      </Card>
    </>
  );
}
