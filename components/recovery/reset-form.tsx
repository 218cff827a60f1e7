"use client";

import { useState, type ReactNode } from "react";
import { forgetAllBut } from "@/lib/browser/dead-file";
import { textOf } from "@/lib/browser/form-values";
import { postJson } from "@/lib/browser/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import type { Enrolment } from "@/lib/protocol/schemas";
import { checkNewPassword } from "@/lib/protocol/secret-strength";
import { KeyEnrolment } from "../enrolment/key-enrolment";
import { NewPasswordField, UsernameField } from "../fields";
import { Form } from "../ui/form";
import { FirstRecoveryCodes, type IssuedCodes } from "./recovery-codes";

export function ResetForm(): ReactNode {
  const [link, setLink] = useState<{ token: string; username: string }>();
  const [issued, setIssued] = useState<IssuedCodes>();

  async function checkLink(): Promise<void> {
    const token = location.hash.slice(1);
    if (!token)
      throw new ECPAuthError("reset_link_invalid", "Open the whole link, with its # part.");
    setLink({ token, ...(await postJson<{ username: string }>("/ecp/reset/check/", { token })) });
  }

  if (issued) return <FirstRecoveryCodes issued={issued} next="/dashboard" />;
  if (!link) return <Form onSubmit={checkLink} submitLabel="Start" />;
  const { token, username } = link;

  async function prepare(form: FormData): Promise<string> {
    await checkNewPassword(textOf(form, "password"), username);
    return username;
  }

  async function reset(
    form: FormData,
    prove: () => Promise<Enrolment>,
    fingerprint: string,
  ): Promise<void> {
    const body = { token, password: textOf(form, "password"), ...(await prove()) };
    setIssued(await postJson<IssuedCodes>("/ecp/reset/", body));
    forgetAllBut({ username, fingerprint });
  }

  return (
    <KeyEnrolment prepare={prepare} enrol={reset} submitLabel="Reset my account">
      <UsernameField value={username} readOnly />
      <NewPasswordField name="password" autoFocus />
    </KeyEnrolment>
  );
}
