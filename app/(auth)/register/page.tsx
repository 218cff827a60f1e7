import type { Metadata } from "next";
import { forbidden, redirect } from "next/navigation";
import type { ReactNode } from "react";
import { RegisterForm } from "@/components/register-form";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { returnPath } from "@/lib/protocol/return-path";
import { currentSession } from "@/lib/server/guards";
import { isRegistrationOpen } from "@/lib/server/register";
import { settings } from "@/lib/server/settings";

export const metadata: Metadata = { title: "Create an account" };

export default async function RegisterPage(props: PageProps<"/register">): Promise<ReactNode> {
  const next = returnPath((await props.searchParams).next);
  if (!isRegistrationOpen()) forbidden();
  if (await currentSession()) redirect(next);
  return (
    <>
      <PageHeading title="Create an account">
        You choose a password, and keep a key file. Signing in takes both.
      </PageHeading>
      <Card>
        <RegisterForm keyGeneration={settings().ECP_KEY_GENERATION} next={next} />
      </Card>
    </>
  );
}
