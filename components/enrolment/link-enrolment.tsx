"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { profileOf, textOf } from "@/lib/browser/form-values";
import type { Owner } from "@/lib/browser/remembered-file";
import { postJson } from "@/lib/browser/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { checkNewPassword } from "@/lib/protocol/secret-strength";
import { NewPasswordField, UsernameField } from "../forms/fields";
import { FirstRecoveryCodes, type IssuedCodes } from "../recovery/recovery-codes";
import { Form } from "../ui/form";
import { KeyEnrolment, type Prove } from "./key-enrolment";

interface Props {
  /** Takes the link's token with a password and a key. Its `check/` says whose link it is. */
  route: string;
  submitLabel: string;
  onEnrolled?: (owner: Owner) => void;
  /** The app's own fields, if the link makes an account. */
  children?: ReactNode;
}

/** Choosing a password and a key through a one-time link: an invitation, or a reset. */
export function LinkEnrolment({ route, submitLabel, onEnrolled, children }: Props): ReactNode {
  const t = useTranslations();
  const [link, setLink] = useState<{ token: string; username: string }>();
  const [issued, setIssued] = useState<IssuedCodes>();

  async function checkLink(): Promise<void> {
    const token = location.hash.slice(1);
    if (!token) throw new ECPAuthError("invalid_request", phrase("enrolment.wholeLink"));
    setLink({ token, ...(await postJson<{ username: string }>(`${route}check/`, { token })) });
  }

  if (issued) return <FirstRecoveryCodes issued={issued} next="/dashboard" />;
  if (!link) return <Form onSubmit={checkLink} submitLabel={t("enrolment.start")} />;
  const { token, username } = link;

  async function prepare(form: FormData): Promise<string> {
    await checkNewPassword(textOf(form, "password"), username);
    const profile = profileOf(form);
    if (children !== undefined) await postJson(`${route}check/`, { token, profile });
    return username;
  }

  async function enrol(form: FormData, prove: Prove, fingerprint: string): Promise<void> {
    const typed = { token, password: textOf(form, "password"), profile: profileOf(form) };
    setIssued(await postJson<IssuedCodes>(route, { ...typed, ...(await prove()) }));
    onEnrolled?.({ username, fingerprint });
  }

  return (
    <KeyEnrolment prepare={prepare} enrol={enrol} submitLabel={submitLabel}>
      <UsernameField value={username} readOnly />
      <NewPasswordField name="password" autoFocus />
      {children}
    </KeyEnrolment>
  );
}
