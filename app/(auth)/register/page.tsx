import type { Route } from "next";
import { forbidden, redirect } from "next/navigation";
import { RegisterForm } from "@/components/enrolment/register-form";
import { titled } from "@/components/language/titled";
import { ProfileFields } from "@/components/profile-fields";
import { FormPage } from "@/components/shell/form-page";
import { returnPath } from "@/lib/protocol/return-path";
import { isRegistrationOpen } from "@/lib/server/accounts/register";
import { currentSession } from "@/lib/server/guards";
import { settings } from "@/lib/server/settings";

export const generateMetadata = titled("pages.createAccount");

export default async function RegisterPage(
  props: PageProps<"/register">,
): Promise<React.ReactNode> {
  const next = returnPath((await props.searchParams).next);
  if (!isRegistrationOpen()) forbidden();
  if (await currentSession()) redirect(next as Route);
  return (
    <FormPage title="pages.createAccount" text="pages.registerText">
      <RegisterForm keyGeneration={settings().ECP_KEY_GENERATION} next={next}>
        <ProfileFields />
      </RegisterForm>
    </FormPage>
  );
}
