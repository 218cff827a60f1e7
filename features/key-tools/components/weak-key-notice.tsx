"use client";

import { useTranslations } from "next-intl";
import { useSyncExternalStore, type ReactNode } from "react";
import { Alert } from "@/components/ui/alert";
import { TextLink } from "@/components/ui/text-link";
import { notedWeakness } from "@/lib/browser/open-key";
import { watchStorage } from "@/lib/browser/storage";

export function WeakKeyNotice(): ReactNode {
  const t = useTranslations();
  const weakness = useSyncExternalStore(watchStorage, notedWeakness, () => null);
  if (!weakness) return null;
  return (
    <Alert tone="warning">
      {t(`keyTools.${weakness === "none" ? "unencrypted" : weakness === "same" ? "same" : "weak"}`)}{" "}
      <TextLink href="/key-tools">{t("keyTools.strengthen")}</TextLink>
    </Alert>
  );
}
