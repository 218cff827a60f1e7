"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { download } from "@/lib/browser/download";
import { Button } from "../ui/button";
import { Icon } from "../ui/icon";

type Props = { fileName: string; content: string; onSaved?: () => void };

export function SaveButton({ fileName, content, onSaved }: Props): ReactNode {
  const t = useTranslations();
  const [saved, setSaved] = useState<string>();
  function save(): void {
    download(content, fileName);
    setSaved(content);
    onSaved?.();
  }
  return (
    <Button onClick={save}>
      <Icon name={saved === content ? "check" : "download"} className="size-4 text-accent" />
      {t("enrolment.save", { fileName })}
    </Button>
  );
}
