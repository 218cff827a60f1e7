"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { RenewalField, signInRenewed } from "@/features/authorities/components/renewal";
import { addFirstPasskey, FirstPasskeyField } from "@/features/passkeys/components/first-passkey";
import { explainRefusedKey } from "@/lib/browser/dead-file";
import { fileOf, readFile, textOf } from "@/lib/browser/form-values";
import { prove, usesPasskey } from "@/lib/browser/key-kind";
import { openKey } from "@/lib/browser/open-key";
import { checkRememberable, isRemembered, rememberFile } from "@/lib/browser/remembered-file";
import { leaveFor, sendCredentials, signIn } from "@/lib/browser/sign-in";
import { withBasePath } from "@/lib/protocol/base-path";
import type { Account } from "@/lib/protocol/schemas";
import { PasswordField, UsernameField } from "../forms/fields";
import { ProofFields } from "../forms/proof-fields";
import { Checkbox } from "../ui/field";
import { Form } from "../ui/form";

async function signInWithFile(account: Account, form: FormData): Promise<void> {
  const key = await openKey(form);
  if (form.has("firstPasskey")) return addFirstPasskey(account, key);
  if (form.has("remember")) checkRememberable(key);
  const file = fileOf(form, "keyFile");
  const isToRemember = form.has("remember") || isRemembered(await readFile(file));
  await signIn(account, key).catch(async (error: unknown) => {
    if (!(await signInRenewed(error, form, key))) throw await explainRefusedKey(error, form, key);
  });
  const owner = { username: account.username, fingerprint: key.publicKey.fingerprint };
  if (isToRemember) await rememberFile(file, owner);
}

export function LoginForm({ next }: { next: string }): ReactNode {
  const t = useTranslations();
  async function submit(form: FormData): Promise<never> {
    const account = { username: textOf(form, "username"), password: textOf(form, "password") };
    await (usesPasskey(form)
      ? sendCredentials(account, prove(form))
      : signInWithFile(account, form));
    return leaveFor(next);
  }

  const recover = (
    <a href={withBasePath("/recover")} className="link">
      {t("login.recover")}
    </a>
  );
  const advice = {
    certificate_expired: recover,
    untrusted_certificate: recover,
    passkey_copied: recover,
    passkey_failed: recover,
    passkey_missing: t("login.pressAgain"),
  };

  return (
    <Form
      onSubmit={submit}
      submitLabel={t("login.submit")}
      busyLabel={t("ui.openingKey")}
      advice={advice}
    >
      <UsernameField />
      <PasswordField />
      <ProofFields>
        <RenewalField />
        <Checkbox name="remember" label={t("login.remember")} />
        <FirstPasskeyField />
      </ProofFields>
    </Form>
  );
}
