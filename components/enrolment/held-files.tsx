"use client";

import { useTranslations } from "next-intl";
import { useRef, type ReactNode } from "react";
import { download } from "@/lib/browser/download";
import { request } from "@/lib/browser/server";
import { unreachable } from "@/lib/protocol/errors";
import { noteSaved, useUnsaved } from "../forms/use-unsaved";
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
    fetched.current[name] ??= await fetchOnce(`/ecp/keys/?file=${name}`);
    download(fetched.current[name], `${name}.pem`);
    noteSaved(name);
    onSaved?.(name);
  }

  return (
    <div className="flex flex-col gap-2">
      {names.includes("private_key") && <HeldKeyWarning />}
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

/** The request that uses the file up comes only once it has arrived, so a lost answer loses nothing. */
async function fetchOnce(path: string): Promise<Blob> {
  const file = await (await request(`${path}&keep`)).blob().catch(unreachable);
  await request(path).catch(() => undefined);
  return file;
}

export function HeldKeyWarning(): null {
  useUnsaved("private_key");
  return null;
}
