"use client";

import { chooseCertificate } from "@/lib/browser/certificates";
import { openKey, proveKey } from "@/lib/browser/open-key";
import { request } from "@/lib/browser/server";
import { ConfirmButton } from "../forms/confirm-button";
import { OwnKeyFields } from "../forms/fields";

export function ReplaceCertificate({ username }: { username: string }): React.ReactNode {
  async function replace(form: FormData): Promise<void> {
    const key = await openKey(form);
    const body = new FormData();
    body.set("certificate", new Blob([await chooseCertificate(form, key, username)]));
    const { nonce_id, signature } = await proveKey(key);
    body.set("nonce_id", String(nonce_id));
    body.set("signature", signature);
    await request("/ecp/certificate/", { method: "POST", body });
  }

  return (
    <ConfirmButton message="certificate.replace" change={replace}>
      <OwnKeyFields />
    </ConfirmButton>
  );
}
