import type { Route } from "next";
import { headers } from "next/headers";
import { redirect } from "next/navigation";
import { connection } from "next/server";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { titled } from "@/components/language/titled";
import { LoginForm } from "@/components/sign-in/login-form";
import { OnwardLink } from "@/components/sign-in/use-destination";
import { Alert } from "@/components/ui/alert";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { TextLink } from "@/components/ui/text-link";
import { callbackPath, returnPath } from "@/lib/protocol/return-path";
import { isRegistrationOpen } from "@/lib/server/accounts/register";
import { currentSession } from "@/lib/server/guards";
import { readContext } from "@/lib/server/http/request-context";
import { refreshTrustSometimes } from "@/lib/server/keys/trust";

export const generateMetadata = titled("pages.signIn");

export default async function LoginPage({ searchParams }: PageProps<"/login">): Promise<ReactNode> {
  const t = await getTranslations();
  const { callbackUrl, deleted, next: asked } = await searchParams;
  await connection();
  const { origin, now } = readContext(await headers());
  refreshTrustSometimes(now);
  const next = asked ? returnPath(asked) : callbackPath(callbackUrl, origin);
  if (await currentSession()) redirect(next as Route);
  return (
    <>
      {deleted !== undefined && (
        <Alert tone="success">
          {deleted === "partly" ? t("landing.deletedPartly") : t("landing.deleted")}
        </Alert>
      )}
      <PageHeading title={t("pages.signIn")}>
        {t("pages.newHere")}{" "}
        {isRegistrationOpen() ? (
          <OnwardLink page="/register" next={next}>
            {t("pages.createAccount")}
          </OnwardLink>
        ) : (
          t("pages.askForInvitation")
        )}
      </PageHeading>
      <Card>
        <LoginForm next={next} />
      </Card>
      <p className="text-center text-sm text-muted">
        {t("pages.lost")} <TextLink href="/recover">{t("pages.recover")}</TextLink>
      </p>
    </>
  );
}
