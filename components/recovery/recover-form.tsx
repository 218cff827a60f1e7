"use client";

import { useTranslations } from "next-intl";
import { useRef, useState, type ReactNode } from "react";
import { waysIn } from "@/features/forms";
import { accountOf, fileOf, textOf } from "@/lib/browser/form-values";
import { prove, usesPasskey } from "@/lib/browser/key-kind";
import { openKey, proveKey } from "@/lib/browser/open-key";
import { explainRefusedKey, forgetAllBut } from "@/lib/browser/remembered-file";
import { leaveFor } from "@/lib/browser/sign-in";
import { enter } from "@/lib/browser/way-in";
import { hasCode } from "@/lib/protocol/errors";
import type { Proof } from "@/lib/protocol/schemas";
import { requireOtherSecret } from "@/lib/protocol/secret-strength";
import { parseUsername } from "@/lib/protocol/username";
import { KeyEnrolment, proveAgain, type Prove } from "../enrolment/key-enrolment";
import { NewPasswordField, PasswordField, UsernameField } from "../forms/fields";
import { ProofFields } from "../forms/proof-fields";
import { useCatchUp } from "../forms/use-catch-up";
import { Choice } from "../ui/choice";
import { TextField, VERBATIM } from "../ui/field";
import { Form } from "../ui/form";

function whoAsks(form: FormData): { username: string; code: string } {
  return { username: textOf(form, "username"), code: textOf(form, "code") };
}

async function recoverKey(form: FormData, proveNew: Prove, fingerprint: string): Promise<void> {
  const account = accountOf(form);
  await enter({
    path: "/ecp/recover/key/",
    body: { ...whoAsks(form), ...account, ...(await proveNew()) },
    event: "key_recovered",
    showFactors: async () => ({ ...account, ...(await proveAgain(form, proveNew)) }),
    carryOn() {
      forgetAllBut({ username: account.username, fingerprint });
      return leaveFor("/account/keys");
    },
  });
}

const RENEWALS = Object.entries(waysIn).filter(([, way]) => way.findRenewal);

async function recoverPassword(form: FormData): Promise<void> {
  const key = usesPasskey(form) ? null : await openKey(form);
  const [username, password] = [textOf(form, "username"), textOf(form, "newPassword")];
  requireOtherSecret(textOf(form, "passphrase"), password);
  const showKey = (): Promise<Proof> => (key ? proveKey(key) : prove(form));
  const send = async (certificate?: string): Promise<void> =>
    enter({
      path: "/ecp/recover/password/",
      body: { ...whoAsks(form), new_password: password, certificate, ...(await showKey()) },
      event: "password_recovered",
      showFactors: async () => ({ username, password, ...(await showKey()) }),
      carryOn: () => leaveFor("/dashboard"),
    });

  await send().catch(async (refusal: unknown) => {
    if (!key) throw refusal;
    for (const [, way] of RENEWALS) {
      const renewal = await way.findRenewal?.(refusal, form, key);
      if (!renewal) continue;
      // If the certificate in the key file is no renewal, the first refusal says more.
      const isFromKeyFile = !fileOf(form, "certificateFile");
      await send(renewal).catch((error: unknown) => {
        if (!isFromKeyFile || !hasCode(error, ...NO_RENEWAL)) throw error;
      });
    }
    throw await explainRefusedKey(refusal, form, key);
  });
}

const NO_RENEWAL = [
  "certificate_expired",
  "invalid_certificate",
  "invalid_signature",
  "untrusted_certificate",
];

export function RecoverForm(): ReactNode {
  const t = useTranslations();
  const [loss, setLoss] = useState<"key" | "password">("key");
  // Each way has its own form, and both start with what was typed into the other.
  const [typed, setTyped] = useState<ReturnType<typeof whoAsks>>();
  const forms = useRef<HTMLDivElement>(null);
  const catchUp = useCatchUp();
  function choose(chosen: typeof loss): void {
    const form = forms.current?.querySelector("form");
    if (form) setTyped(whoAsks(new FormData(form)));
    setLoss(chosen);
  }
  const identity = (
    <>
      <UsernameField defaultValue={typed?.username} />
      <TextField
        name="code"
        label={t("recovery.code")}
        defaultValue={typed?.code}
        autoComplete="off"
        {...VERBATIM}
      />
    </>
  );

  return (
    <div ref={forms} className="contents">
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
        <Form
          onSubmit={(form) => catchUp(() => recoverPassword(form))}
          submitLabel={t("recovery.setPassword")}
        >
          {identity}
          <ProofFields>
            {RENEWALS.map(([name, { Field }]) => (
              <Field key={name} />
            ))}
          </ProofFields>
          <NewPasswordField />
        </Form>
      )}
    </div>
  );
}
