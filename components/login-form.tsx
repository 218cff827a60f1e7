"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { explainRefusedKey } from "@/lib/browser/dead-file";
import { fileOf, readFile, textOf } from "@/lib/browser/form-values";
import { prove, usesPasskey } from "@/lib/browser/key-kind";
import { openKey } from "@/lib/browser/open-key";
import { checkRememberable, isRemembered, rememberFile } from "@/lib/browser/remembered-file";
import { leaveFor, sendCredentials, signIn } from "@/lib/browser/sign-in";
import type { Account } from "@/lib/protocol/schemas";
import { RenewalField, signInRenewed } from "./authorities/renewal";
import { PasswordField, UsernameField } from "./fields";
import { addFirstPasskey, FirstPasskeyField } from "./passkeys/first-passkey";
import { ProofFields } from "./proof-fields";
import { Checkbox } from "./ui/field";
import { Form } from "./ui/form";

const RECOVER = (
  <Link href="/recover" className="link">
    Get back in with a recovery code
  </Link>
);
const ADVICE = {
  certificate_expired: RECOVER,
  untrusted_certificate: RECOVER,
  passkey_copied: RECOVER,
  passkey_missing: "Press “Sign in” again to make one.",
};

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
  async function submit(form: FormData): Promise<never> {
    const account = { username: textOf(form, "username"), password: textOf(form, "password") };
    await (usesPasskey(form)
      ? sendCredentials(account, prove(form))
      : signInWithFile(account, form));
    return leaveFor(next);
  }

  return (
    <Form onSubmit={submit} submitLabel="Sign in" busyLabel="Opening your key…" advice={ADVICE}>
      <UsernameField />
      <PasswordField />
      <ProofFields>
        <RenewalField />
        <Checkbox name="remember" label="Remember this file on this device" />
        <FirstPasskeyField />
      </ProofFields>
    </Form>
  );
}
