"use client";

import { useTranslations } from "next-intl";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { unwrap } from "@/lib/browser/server";
import { setFileSignInAction } from "../server/actions";

export function FileSignInButton({ isOn }: { isOn: boolean }): React.ReactNode {
  const t = useTranslations();
  return (
    <ConfirmButton
      label={isOn ? t("passkeys.turnOff") : t("passkeys.turnOn")}
      title={t(isOn ? "passkeys.turnOffTitle" : "passkeys.turnOnTitle")}
      description={isOn ? t("passkeys.turnOffText") : t("passkeys.turnOnText")}
      change={(_form, password) => unwrap(setFileSignInAction({ isOn: !isOn, password }))}
    />
  );
}
