"use client";

import { useTranslations } from "next-intl";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import { changePasswordAction } from "@/lib/server/actions/account";
import { NewPasswordField, PasswordField } from "../forms/fields";
import { useChange } from "../forms/fresh-proof";
import { keepAnswer } from "../shell/kept-answer";
import { Alert } from "../ui/alert";
import { Checkbox } from "../ui/field";
import { Form } from "../ui/form";

export function ChangePassword({ username }: { username: string }): React.ReactNode {
  const t = useTranslations();
  const run = useChange();

  async function submit(form: FormData): Promise<string> {
    const input = {
      currentPassword: textOf(form, "password"),
      newPassword: textOf(form, "newPassword"),
      endOthers: form.has("endOthers"),
    };
    async function change(password?: string): Promise<void> {
      // After a lost answer, the user has signed in again. If with the new password, all is done.
      const isDone = password === input.newPassword && password !== input.currentPassword;
      if (!isDone) await unwrap(changePasswordAction(input));
      keepAnswer(<Alert tone="success">{t("account.changed")}</Alert>);
    }
    await run(change, { isRepeatable: true });
    return t("account.changed");
  }

  return (
    <Form onSubmit={submit} submitLabel={t("account.change")}>
      {/* Tells a password manager which entry to update. */}
      <input hidden readOnly autoComplete="username" value={username} />
      <PasswordField label={t("account.currentPassword")} />
      <NewPasswordField />
      <Checkbox name="endOthers" label={t("account.endOthers")} defaultChecked />
    </Form>
  );
}
