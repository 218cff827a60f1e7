"use client";

import { useTranslations } from "next-intl";
import { use, useState, type ComponentType, type ReactNode } from "react";
import { waysIn } from "@/features/forms";
import { accountOf, fileOf, readFile } from "@/lib/browser/form-values";
import { prove, usesPasskey } from "@/lib/browser/key-kind";
import { noteSameSecret, openKey } from "@/lib/browser/open-key";
import * as remembered from "@/lib/browser/remembered-file";
import { leaveFor, renewAndSignIn, sendCredentials, signIn } from "@/lib/browser/sign-in";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { ECPAuthError, hasCode } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { reasonOf } from "@/lib/protocol/reason";
import type { Account } from "@/lib/protocol/schemas";
import { SelfSignedAllowed } from "../enrolment/key-policy";
import { PasswordField, UsernameField } from "../forms/fields";
import { ProofFields } from "../forms/proof-fields";
import { Checkbox } from "../ui/field";
import { Form } from "../ui/form";
import { TextLink } from "../ui/text-link";
import { useDestination } from "./use-destination";

/** Another way in with a key file. Its functions give true once they have signed the user in. */
export interface WayIn {
  Field: ComponentType;
  signInFirst?(form: FormData, key: OpenedKey): Promise<boolean>;
  signInAfter?(refusal: unknown, form: FormData, key: OpenedKey): Promise<boolean>;
  /** The certificate with which a key that was refused may still be taken, in a recovery too. */
  findRenewal?(refusal: unknown, form: FormData, key: OpenedKey): Promise<string | null>;
}

async function signInWithFile(account: Account, form: FormData): Promise<void> {
  const key = await openKey(form);
  const ways = Object.values(waysIn);
  for (const way of ways) if (await way.signInFirst?.(form, key)) return;
  noteSameSecret(form);
  const file = fileOf(form, "keyFile");
  const content = await readFile(file);
  if (form.has("remember")) {
    remembered.checkRememberable(key);
    if (!form.has("replace") && remembered.wouldDropAnothers(content, account.username)) {
      throw new ECPAuthError("cannot_remember", phrase("reasons.remembersAnother"));
    }
  }
  const isToRemember = form.has("remember") || remembered.isRemembered(content);
  await signIn(account, key).catch(async (error: unknown) => {
    for (const way of ways) if (await way.signInAfter?.(error, form, key)) return;
    if (form.has("renew") && hasEndedItself(error)) return renewAndSignIn(account, key);
    throw await remembered.explainRefusedKey(error, form, key);
  });
  const owner = { username: account.username, fingerprint: key.publicKey.fingerprint };
  if (isToRemember) await remembered.rememberFile(file, owner);
}

/** An issued certificate's refusal gives a reason: its renewal is its authority's to make. */
function hasEndedItself(error: unknown): boolean {
  return hasCode(error, "certificate_expired") && !reasonOf(error);
}

export function LoginForm({ next }: { next: string }): ReactNode {
  const t = useTranslations();
  const destination = useDestination(next);
  const allowsSelfSigned = use(SelfSignedAllowed);
  // Each of these boxes appears when a refusal calls for it, and then stays.
  const [offersRenewal, setOffersRenewal] = useState(false);
  const [offersToReplace, setOffersToReplace] = useState(false);

  async function submit(form: FormData): Promise<never> {
    const account = accountOf(form);
    try {
      await (usesPasskey(form)
        ? sendCredentials(account, prove(form))
        : signInWithFile(account, form));
    } catch (error) {
      if (hasEndedItself(error) && allowsSelfSigned) setOffersRenewal(true);
      if (hasCode(error, "cannot_remember") && reasonOf(error)) setOffersToReplace(true);
      throw error;
    }
    return leaveFor(destination);
  }

  const recover = <TextLink href="/recover">{t("login.recover")}</TextLink>;
  const advice = {
    certificate_expired: offersRenewal ? t("login.pressToRenew") : recover,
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
        {offersRenewal && <Checkbox name="renew" label={t("login.renew")} defaultChecked />}
        <Checkbox name="remember" label={t("login.remember")} />
        {offersToReplace && <Checkbox name="replace" label={t("login.replaceRemembered")} />}
      </ProofFields>
    </Form>
  );
}
