"use client";

import { useEffect, useRef, useState, type ReactNode } from "react";
import { findCertificate } from "@/lib/browser/certificates";
import { openKey } from "@/lib/browser/open-key";
import { postJson } from "@/lib/browser/server";
import type { Preview } from "@/lib/server/authorities/preview";
import { Alert } from "../ui/alert";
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
          {seen.identity.authority} vouches for you as <bdi>{seen.identity.name}</bdi>. You can have
          any username{seen.suggested_username ? `, such as ${seen.suggested_username}` : ""}.
        </Alert>
      ) : (
        <p className="text-sm text-muted">
          This site trusts certificates from {names.join(" and ")}.{" "}
          {seen ? "Yours is not one of them." : "With one, it suggests a username."}
        </p>
      )}
    </div>
  );
}
