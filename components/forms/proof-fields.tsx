"use client";

import { useTranslations } from "next-intl";
import { use, useEffect, useState, useSyncExternalStore, type ReactNode } from "react";
import { OFFERS_PASSKEYS } from "@/lib/browser/key-kind";
import { getJson } from "@/lib/browser/server";
import { readStored, watchStorage, writeStored } from "@/lib/browser/storage";
import type { KeyKind, UsableKinds } from "@/lib/protocol/passkey";
import { PasskeyRequired } from "../enrolment/key-policy";
import { Choice } from "../ui/choice";
import { KeyFileFields } from "./fields";

const ENTRY = "ecp-key-kind";

const ALL: KeyKind[] = OFFERS_PASSKEYS ? ["file", "passkey"] : ["file"];

type Props = { kinds?: KeyKind[]; children?: ReactNode };

/** The fields that `prove` reads. It starts with this device's last choice. */
export function ProofFields({ kinds = ALL, children }: Props): ReactNode {
  const t = useTranslations();
  const last = useSyncExternalStore(watchStorage, recallKind, () => null);
  const [chosen, setChosen] = useState<KeyKind>();
  const usual = use(PasskeyRequired) ? "passkey" : kinds[0];
  const kind = chosen ?? kinds.find((it) => it === last) ?? usual ?? "file";
  const labels = { file: t("fields.useFile"), passkey: t("fields.usePasskey") };

  function choose(kind: KeyKind): void {
    setChosen(kind);
    rememberKind(kind);
  }

  return (
    <>
      {kinds.includes("passkey") && (
        <Choice
          legend={t("fields.yourKey")}
          options={labels}
          only={kinds}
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

/** For someone who is signed in. It asks each time, since another tab may have changed the keys. */
export function OwnProofFields({ to }: { to: keyof UsableKinds }): ReactNode {
  const [kinds, setKinds] = useState(OFFERS_PASSKEYS ? undefined : ALL);
  useEffect(() => {
    if (!OFFERS_PASSKEYS) return;
    const asking = getJson<UsableKinds>("/ecp/account/kinds/").catch(() => null);
    void asking.then((usable) => setKinds(usable?.[to] ?? ALL));
  }, [to]);
  return kinds && <ProofFields kinds={kinds} />;
}

const recallKind = (): string | null => readStored("localStorage", ENTRY);

export function rememberKind(kind: KeyKind): void {
  writeStored("localStorage", ENTRY, kind);
}
