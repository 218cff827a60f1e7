"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { belowOwnKey } from "@/features/forms";
import { accountOf, profileOf } from "@/lib/browser/form-values";
import { postJson } from "@/lib/browser/server";
import { enter } from "@/lib/browser/way-in";
import type { AnyEnrolment } from "@/lib/protocol/schemas";
import { NewPasswordField, UsernameField } from "../forms/fields";
import { FirstRecoveryCodes, type IssuedCodes } from "../recovery/recovery-codes";
import { Plugged } from "../shell/plugged";
import { OnwardLink, useDestination } from "../sign-in/use-destination";
import { StepHeading } from "../ui/step-heading";
import { HeldFiles } from "./held-files";
import { KeyEnrolment, proveAgain } from "./key-enrolment";

interface Props {
  keyGeneration: "browser" | "server";
  next: string;
  /** The app's own fields. */
  children?: ReactNode;
}

type Key = AnyEnrolment | { key_password: string };

const detailsOf = (form: FormData): object => ({ ...accountOf(form), profile: profileOf(form) });

async function checkAccount(form: FormData): Promise<string> {
  return (await postJson<{ username: string }>("/ecp/register/check/", detailsOf(form))).username;
}

export function RegisterForm({ keyGeneration, next, children }: Props): ReactNode {
  const t = useTranslations();
  const destination = useDestination(next);
  const [created, setCreated] = useState<IssuedCodes & { isServerMade: boolean }>();
  const [isKeySaved, setKeySaved] = useState(false);

  function register(form: FormData, key: Key, showKey: () => Promise<object>): Promise<void> {
    return enter<IssuedCodes>({
      path: "/ecp/register/",
      body: { ...detailsOf(form), ...key },
      event: "registered",
      showFactors: async () => ({ ...accountOf(form), ...(await showKey()) }),
      carryOn: (answer) => setCreated({ ...answer, isServerMade: "key_password" in key }),
    });
  }

  if (created) {
    return (
      <FirstRecoveryCodes
        issued={created}
        next={created.isServerMade && !isKeySaved ? null : destination}
      >
        {created.isServerMade && (
          <>
            <StepHeading title={t("enrolment.saveKey")}>
              {t("enrolment.saveHeldKeyText")}
            </StepHeading>
            <HeldFiles
              names={["private_key", "certificate"]}
              onSaved={(name) => name === "private_key" && setKeySaved(true)}
            />
          </>
        )}
      </FirstRecoveryCodes>
    );
  }

  return (
    <>
      <KeyEnrolment
        prepare={checkAccount}
        enrol={async (form, prove) => register(form, await prove(), () => proveAgain(form, prove))}
        enrolWithPassphrase={
          keyGeneration === "server"
            ? (form, key_password) =>
                register(form, { key_password }, async () => ({ key_password }))
            : undefined
        }
        submitLabel={t("enrolment.create")}
        belowOwnKey={<Plugged parts={belowOwnKey} />}
      >
        <UsernameField hint={t("enrolment.usernameHint")} />
        <NewPasswordField label={t("fields.password")} name="password" />
        {children}
      </KeyEnrolment>
      <p className="text-center text-sm text-muted">
        {t("enrolment.haveAccount")}{" "}
        <OnwardLink page="/login" next={next}>
          {t("login.submit")}
        </OnwardLink>
      </p>
    </>
  );
}
