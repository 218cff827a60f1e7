"use client";

import { useTranslations } from "next-intl";
import { useRef, useState, type ReactNode } from "react";
import { textOf } from "@/lib/browser/form-values";
import { prove, usesPasskey } from "@/lib/browser/key-kind";
import { openKey, proveKey } from "@/lib/browser/open-key";
import { explainRefusedKey, forgetAllBut } from "@/lib/browser/remembered-file";
import { postJson } from "@/lib/browser/server";
import { leaveFor } from "@/lib/browser/sign-in";
import type { AnyEnrolment } from "@/lib/protocol/schemas";
import { parseUsername } from "@/lib/protocol/username";
import { KeyEnrolment } from "../enrolment/key-enrolment";
import { NewPasswordField, PasswordField, UsernameField } from "../forms/fields";
import { ProofFields } from "../forms/proof-fields";
import { Choice } from "../ui/choice";
import { TextField, VERBATIM } from "../ui/field";
import { Form } from "../ui/form";

function whoAsks(form: FormData): { username: string; code: string } {
  return { username: textOf(form, "username"), code: textOf(form, "code") };
}

async function recoverKey(
  form: FormData,
  proveNew: () => Promise<AnyEnrolment>,
  fingerprint: string,
): Promise<never> {
  const password = textOf(form, "password");
  await postJson("/ecp/recover/key/", { ...whoAsks(form), password, ...(await proveNew()) });
  forgetAllBut({ username: textOf(form, "username"), fingerprint });
  return leaveFor("/account/keys");
}

async function recoverPassword(form: FormData): Promise<never> {
  const key = usesPasskey(form) ? null : await openKey(form);
  const body = {
    ...whoAsks(form),
    new_password: textOf(form, "newPassword"),
    ...(await (key ? proveKey(key) : prove(form))),
  };
  await postJson("/ecp/recover/password/", body).catch(async (error: unknown) => {
    throw key ? await explainRefusedKey(error, form, key) : error;
  });
  return leaveFor("/dashboard");
}

export function RecoverForm(): ReactNode {
  const t = useTranslations();
  const [loss, setLoss] = useState<"key" | "password">("key");
  // Each way has its own form, and both start with what was typed into the other.
  const [typed, setTyped] = useState({ username: "", code: "" });
  const username = useRef<HTMLInputElement>(null);
  const code = useRef<HTMLInputElement>(null);
  function choose(chosen: typeof loss): void {
    setTyped({ username: username.current?.value ?? "", code: code.current?.value ?? "" });
    setLoss(chosen);
  }
  const identity = (
    <>
      <UsernameField ref={username} defaultValue={typed.username} />
      <TextField
        ref={code}
        name="code"
        label={t("recovery.code")}
        defaultValue={typed.code}
        autoComplete="off"
        {...VERBATIM}
      />
    </>
  );

  return (
    <>
      <Choice
        legend={t("recovery.whatHappened")}
        options={{ key: t("recovery.lostKey"), password: t("recovery.lostPassword") }}
        value={loss}
        onChange={choose}
      />
      {loss === "key" ? (
        <KeyEnrolment
          prepare={(form) => parseUsername(textOf(form, "username"))}
          enrol={recoverKey}
          submitLabel={t("recovery.replaceKeys")}
        >
          {identity}
          <PasswordField hint={t("recovery.replaceKeysHint")} />
        </KeyEnrolment>
      ) : (
        <Form onSubmit={recoverPassword} submitLabel={t("recovery.setPassword")}>
          {identity}
          <ProofFields />
          <NewPasswordField />
        </Form>
      )}
    </>
  );
}
