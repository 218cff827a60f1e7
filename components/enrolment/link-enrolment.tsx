"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { profileOf, textOf } from "@/lib/browser/form-values";
import type { Owner } from "@/lib/browser/remembered-file";
import { postJson } from "@/lib/browser/server";
import { enter } from "@/lib/browser/way-in";
import { checkNewPassword } from "@/lib/protocol/secret-strength";
import { NewPasswordField, UsernameField } from "../forms/fields";
import { FirstRecoveryCodes, type IssuedCodes } from "../recovery/recovery-codes";
import { KeyEnrolment, proveAgain, type Prove } from "./key-enrolment";
import { LinkStart, useLinkToken, type CheckedLink } from "./link-start";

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
  const token = useLinkToken();
  const [link, setLink] = useState<CheckedLink>();
  const [issued, setIssued] = useState<IssuedCodes>();

  if (issued) return <FirstRecoveryCodes issued={issued} next="/dashboard" />;
  if (!link) return <LinkStart route={route} token={token} onStart={setLink} />;
  const { username, authority } = link;

  async function prepare(form: FormData): Promise<string> {
    await checkNewPassword(textOf(form, "password"), username);
    const profile = profileOf(form);
    if (children !== undefined) await postJson(`${route}check/`, { token, profile });
    return username;
  }

  async function enrol(form: FormData, prove: Prove, fingerprint: string): Promise<void> {
    const password = textOf(form, "password");
    await enter<IssuedCodes>({
      path: route,
      body: { token, password, profile: profileOf(form), ...(await prove()) },
      event: route === "/ecp/reset/" ? "account_reset" : "registered",
      showFactors: async () => ({ username, password, ...(await proveAgain(form, prove)) }),
      carryOn(answer) {
        setIssued(answer);
        onEnrolled?.({ username, fingerprint });
      },
    });
  }

  return (
    <KeyEnrolment
      prepare={prepare}
      enrol={enrol}
      submitLabel={submitLabel}
      costOfNewKey={authority && t("enrolment.costOfNewKey", { authority })}
    >
      <UsernameField value={username} readOnly />
      <NewPasswordField name="password" autoFocus />
      {children}
      {authority && <p className="text-sm">{t("enrolment.keepIssued", { authority })}</p>}
    </KeyEnrolment>
  );
}
