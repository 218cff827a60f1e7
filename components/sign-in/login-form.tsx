"use client";

import { useTranslations } from "next-intl";
import type { ComponentType, ReactNode } from "react";
import { waysIn } from "@/features/forms";
import { accountOf, fileOf, readFile } from "@/lib/browser/form-values";
import { prove, usesPasskey } from "@/lib/browser/key-kind";
import { openKey } from "@/lib/browser/open-key";
import * as remembered from "@/lib/browser/remembered-file";
import { leaveFor, sendCredentials, signIn } from "@/lib/browser/sign-in";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import type { Account } from "@/lib/protocol/schemas";
import { PasswordField, UsernameField } from "../forms/fields";
import { ProofFields } from "../forms/proof-fields";
import { Checkbox } from "../ui/field";
import { Form } from "../ui/form";
import { TextLink } from "../ui/text-link";

/** Another way in with a key file. Its functions give true once they have signed the user in. */
export interface WayIn {
  Field: ComponentType;
  signInFirst?(form: FormData, key: OpenedKey): Promise<boolean>;
  signInAfter?(refusal: unknown, form: FormData, key: OpenedKey): Promise<boolean>;
}

async function signInWithFile(account: Account, form: FormData): Promise<void> {
  const key = await openKey(form);
  const ways = Object.values(waysIn);
  for (const way of ways) if (await way.signInFirst?.(form, key)) return;
  if (form.has("remember")) remembered.checkRememberable(key);
  const file = fileOf(form, "keyFile");
  const isToRemember = form.has("remember") || remembered.isRemembered(await readFile(file));
  await signIn(account, key).catch(async (error: unknown) => {
    for (const way of ways) if (await way.signInAfter?.(error, form, key)) return;
    throw await remembered.explainRefusedKey(error, form, key);
  });
  const owner = { username: account.username, fingerprint: key.publicKey.fingerprint };
  if (isToRemember) await remembered.rememberFile(file, owner);
}

export function LoginForm({ next }: { next: string }): ReactNode {
  const t = useTranslations();
  async function submit(form: FormData): Promise<never> {
    const account = accountOf(form);
    await (usesPasskey(form)
      ? sendCredentials(account, prove(form))
      : signInWithFile(account, form));
    return leaveFor(next);
  }

  const recover = <TextLink href="/recover">{t("login.recover")}</TextLink>;
  const advice = {
    certificate_expired: recover,
    untrusted_certificate: recover,
    feature_removed: recover,
    passkey_copied: recover,
    passkey_failed: recover,
    passkey_missing: t("login.pressAgain"),
  };

  return (
    <Form onSubmit={submit} submitLabel={t("login.submit")} advice={advice}>
      <UsernameField />
      <PasswordField />
      <ProofFields>
        {Object.entries(waysIn).map(([name, { Field }]) => (
          <Field key={name} />
        ))}
        <Checkbox name="remember" label={t("login.remember")} />
      </ProofFields>
    </Form>
  );
}
