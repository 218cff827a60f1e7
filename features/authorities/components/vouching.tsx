"use client";

import { useLocale, useTranslations } from "next-intl";
import { useEffect, useRef, useState, type ReactNode } from "react";
import { Alert } from "@/components/ui/alert";
import { findCertificate } from "@/lib/browser/certificates";
import { openKey } from "@/lib/browser/open-key";
import { postJson } from "@/lib/browser/server";
import type { Preview } from "../server/preview";
import { useAuthorityNames } from "./authority-names";

const KEY_FIELDS = ["keyFile", "passphrase", "secondPassphrase", "certificateFile"];

/** Null until the fields hold a key and its certificate. Submitting says what is wrong with them. */
async function preview(form: FormData): Promise<Preview | null> {
  try {
    const certificate = await findCertificate(form, await openKey(form));
    return certificate ? await postJson("/ecp/authorities/identity/", { certificate }) : null;
  } catch {
    return null;
  }
}

/** Stands below `<OwnKeyFields>`: says who vouches for the chosen key, and suggests a username. */
export function Vouching(): ReactNode {
  const t = useTranslations();
  const language = useLocale();
  const names = useAuthorityNames(true);
  const [seen, setSeen] = useState<Preview | null>(null);
  const place = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const form = place.current?.closest("form");
    let latest: Promise<unknown>;
    // The browser's own event, which comes once a field is left and not with each letter.
    async function look({ target }: Event): Promise<void> {
      if (!form || !KEY_FIELDS.includes((target as HTMLInputElement).name)) return;
      const asked = (latest = preview(new FormData(form)));
      const answer = await asked;
      if (asked !== latest) return;
      setSeen(answer);
      const username = form.elements.namedItem("username") as HTMLInputElement;
      username.value ||= answer?.suggested_username ?? "";
    }
    form?.addEventListener("change", look);
    return () => form?.removeEventListener("change", look);
  }, [names]);

  if (names.length === 0) return null;
  return (
    <div ref={place} aria-live="polite">
      {seen?.identity ? (
        <Alert tone="success">
          {t.rich("authorities.vouches", {
            ...seen.identity,
            bdi: (name) => <bdi translate="no">{name}</bdi>,
          })}{" "}
          {seen.suggested_username
            ? t("authorities.suggestion", { username: seen.suggested_username })
            : t("authorities.anyUsername")}
        </Alert>
      ) : (
        <p className="text-sm text-muted">
          {t("authorities.trusts", { names: new Intl.ListFormat(language).format(names) })}{" "}
          {seen ? t("authorities.notYours") : t("authorities.suggests")}
        </p>
      )}
    </div>
  );
}
