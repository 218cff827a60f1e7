"use client";

import Link from "next/link";
import type { ReactNode } from "react";
import { explainRefusedKey } from "@/lib/browser/dead-file";
import { fileOf, readFile, textOf } from "@/lib/browser/form-values";
import { openKey } from "@/lib/browser/open-key";
import { checkRememberable, isRemembered, rememberFile } from "@/lib/browser/remembered-file";
import { leaveFor, signIn } from "@/lib/browser/sign-in";
import { RenewalField, signInRenewed } from "./authorities/renewal";
import { KeyFileFields, PasswordField, UsernameField } from "./fields";
import { Checkbox } from "./ui/field";
import { Form } from "./ui/form";

const RECOVER = (
  <Link href="/recover" className="link">
    Get back in with a recovery code
  </Link>
);
const ADVICE = { certificate_expired: RECOVER, untrusted_certificate: RECOVER };

export function LoginForm({ next }: { next: string }): ReactNode {
  async function submit(form: FormData): Promise<never> {
    const key = await openKey(form);
    if (form.has("remember")) checkRememberable(key);
    const username = textOf(form, "username");
    const file = fileOf(form, "keyFile");
    const isToRemember = form.has("remember") || isRemembered(await readFile(file));
    await signIn({ username, password: textOf(form, "password") }, key).catch(
      async (error: unknown) => {
        if (await signInRenewed(error, form, key)) return;
        throw await explainRefusedKey(error, form, key);
      },
    );
    if (isToRemember)
      await rememberFile(file, { username, fingerprint: key.publicKey.fingerprint });
    return leaveFor(next);
  }

  return (
    <Form onSubmit={submit} submitLabel="Sign in" busyLabel="Opening your key…" advice={ADVICE}>
      <UsernameField />
      <PasswordField />
      <KeyFileFields recall />
      <RenewalField />
      <Checkbox name="remember" label="Remember this file on this device" />
    </Form>
  );
}
