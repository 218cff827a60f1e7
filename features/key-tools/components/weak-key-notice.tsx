"use client";

import Link from "next/link";
import { useTranslations } from "next-intl";
import { useSyncExternalStore, type ReactNode } from "react";
import { Alert } from "@/components/ui/alert";
import { watchStorage } from "@/lib/browser/storage";
import { notedWeakness } from "@/lib/browser/weak-key";

export function WeakKeyNotice(): ReactNode {
  const t = useTranslations();
  const weakness = useSyncExternalStore(watchStorage, notedWeakness, () => null);
  if (!weakness) return null;
  return (
    <Alert tone="warning">
      {weakness === "none" ? t("keyTools.unencrypted") : t("keyTools.weak")}{" "}
      <Link href="/key-tools" className="link">
        {t("keyTools.strengthen")}
      </Link>
    </Alert>
  );
}
