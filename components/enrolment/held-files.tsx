"use client";

import { useTranslations } from "next-intl";
import { useRef, type ReactNode } from "react";
import { download } from "@/lib/browser/download";
import { request } from "@/lib/browser/server";
import { Form } from "../ui/form";

interface Props {
  names: string[];
  onSaved?: (name: string) => void;
}

/** Downloads for the files of a server-made key. */
export function HeldFiles({ names, onSaved }: Props): ReactNode {
  const t = useTranslations();
  // The server serves each file once, so a cancelled "Save as" is retried from memory.
  const fetched = useRef<Record<string, Blob>>({});

  async function save(name: string): Promise<void> {
    fetched.current[name] ??= await (await request(`/ecp/keys/?file=${name}`)).blob();
    download(fetched.current[name], `${name}.pem`);
    onSaved?.(name);
  }

  return (
    <div className="flex flex-col gap-2">
      {names.map((name) => (
        <Form
          key={name}
          onSubmit={() => save(name)}
          submitLabel={t("enrolment.save", { fileName: `${name}.pem` })}
          variant="secondary"
        />
      ))}
    </div>
  );
}
