"use client";

import { useTranslations } from "next-intl";
import { use, useState, useSyncExternalStore, type ReactNode } from "react";
import { OFFERS_PASSKEYS } from "@/lib/browser/key-kind";
import { readStored, watchStorage, writeStored } from "@/lib/browser/storage";
import { PasskeyRequired } from "../enrolment/key-policy";
import { Choice } from "../ui/choice";
import { KeyFileFields } from "./fields";

const ENTRY = "ecp-key-kind";

type Kind = "file" | "passkey";

/** The fields that `prove` reads. It starts with this device's last choice. */
export function ProofFields({ children }: { children?: ReactNode }): ReactNode {
  const t = useTranslations();
  const last = useSyncExternalStore(
    watchStorage,
    () => readStored("localStorage", ENTRY),
    () => null,
  );
  const [chosen, setChosen] = useState<Kind>();
  const usual = use(PasskeyRequired) ? "passkey" : "file";
  const isKnown = last === "file" || (last === "passkey" && OFFERS_PASSKEYS);
  const kind = chosen ?? (isKnown ? last : usual);

  function choose(kind: Kind): void {
    setChosen(kind);
    rememberKind(kind);
  }

  return (
    <>
      {OFFERS_PASSKEYS && (
        <Choice
          legend={t("fields.yourKey")}
          options={{ file: t("fields.useFile"), passkey: t("fields.usePasskey") }}
          value={kind}
          onChange={choose}
        />
      )}
      <input type="hidden" name="keyKind" value={kind} />
      {kind === "file" && (
        <>
          <KeyFileFields recall />
          {children}
        </>
      )}
    </>
  );
}

export function rememberKind(kind: Kind): void {
  writeStored("localStorage", ENTRY, kind);
}
