"use client";

import { useTranslations } from "next-intl";
import { NewPassphraseField, PasswordField } from "@/components/forms/fields";

/** The fields that `readNewPassphrase` reads. */
export function NewPassphraseFields(): React.ReactNode {
  const t = useTranslations("keyTools");
  return (
    <>
      <NewPassphraseField />
      <NewPassphraseField
        label={t("repeat")}
        object={t("repeatObject")}
        name="repeated"
        hint={null}
      />
      <PasswordField
        label={t("password")}
        object={t("passwordObject")}
        hint={t("passwordHint")}
        required={false}
      />
    </>
  );
}
