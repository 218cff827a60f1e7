"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { download } from "@/lib/browser/download";
import { Button } from "../ui/button";
import { Icon } from "../ui/icon";

export function SaveButton(props: { fileName: string; content: string }): ReactNode {
  const { fileName, content } = props;
  const t = useTranslations();
  const [saved, setSaved] = useState<string>();
  function save(): void {
    download(content, fileName);
    setSaved(content);
  }
  return (
    <Button onClick={save}>
      <Icon name={saved === content ? "check" : "download"} className="size-4 text-accent" />
      {t("enrolment.save", { fileName })}
    </Button>
  );
}
