"use client";

// The login page takes a renewed certificate as it takes any other file.
import { useLocale, useTranslations } from "next-intl";
import { use, type ReactNode } from "react";
import { CertificateField } from "@/components/forms/fields";
import { RefusalCode } from "@/components/ui/form";
import { findCertificate } from "@/lib/browser/certificates";
import { accountOf, fileOf } from "@/lib/browser/form-values";
import { proveKey } from "@/lib/browser/open-key";
import { postJson } from "@/lib/browser/server";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import { hasCode } from "@/lib/protocol/errors";
import { fetchAuthorityNames, useAuthorityNames } from "./authority-names";

const NOT_ISSUED = ["invalid_signature", "untrusted_certificate"];
const RENEWABLE = [...NOT_ISSUED, "certificate_expired", "certificate_revoked"];

export const renewal = { Field: RenewalField, signInAfter: signInRenewed, findRenewal };

async function findRenewal(
  refusal: unknown,
  form: FormData,
  key: OpenedKey,
): Promise<string | null> {
  if (!hasCode(refusal, ...RENEWABLE) || (await fetchAuthorityNames()).length === 0) return null;
  return findCertificate(form, key);
}

/** After a refused sign-in. True if the form's certificate is a renewal, and has signed in. */
export async function signInRenewed(
  refusal: unknown,
  form: FormData,
  key: OpenedKey,
): Promise<boolean> {
  const certificate = await findRenewal(refusal, form, key);
  if (!certificate) return false;
  try {
    const body = { ...accountOf(form), certificate, ...(await proveKey(key)) };
    await postJson("/ecp/authorities/renew/", body);
    return true;
  } catch (error) {
    // The file may hold the very certificate that has ended, of which the first refusal says more.
    const isSame = hasCode(error, "certificate_expired") && hasCode(refusal, error.code);
    if (hasCode(error, ...NOT_ISSUED) || (isSame && !fileOf(form, "certificateFile"))) return false;
    throw error;
  }
}

/** For a key whose certificate is a file of its own. It appears after a refusal, and then stays. */
export function RenewalField(): ReactNode {
  const t = useTranslations();
  const language = useLocale();
  const names = useAuthorityNames(RENEWABLE.includes(use(RefusalCode) ?? ""));
  if (names.length === 0) return null;
  const list = new Intl.ListFormat(language, { type: "disjunction" }).format(names);
  return <CertificateField hint={t("login.renewedHint", { names: list })} />;
}
