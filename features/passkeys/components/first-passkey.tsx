"use client";

// On a site that requires passkeys, the login page trades a key file for the account's first one.
import { useTranslations } from "next-intl";
import { use, useState, type ReactNode } from "react";
import { rememberKind } from "@/components/forms/proof-fields";
import { Checkbox } from "@/components/ui/field";
import { RefusalCode } from "@/components/ui/form";
import { accountOf } from "@/lib/browser/form-values";
import { loadPasskeys } from "@/lib/browser/key-kind";
import { proveKey } from "@/lib/browser/open-key";
import { postJson } from "@/lib/browser/server";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import type { Account } from "@/lib/protocol/schemas";

export const firstPasskey = { Field: FirstPasskeyField, signInFirst };

async function signInFirst(form: FormData, key: OpenedKey): Promise<boolean> {
  if (form.has("firstPasskey")) await addFirstPasskey(accountOf(form), key);
  return form.has("firstPasskey");
}

export async function addFirstPasskey(account: Account, key: OpenedKey): Promise<void> {
  const { enrolPasskey } = await loadPasskeys();
  await enrolPasskey(account.username, async (new_passkey) => {
    await postJson("/ecp/passkeys/first/", { ...account, ...(await proveKey(key)), new_passkey });
  });
  rememberKind("passkey");
}

/** It appears when the server asks for one, and then stays. */
export function FirstPasskeyField(): ReactNode {
  const t = useTranslations();
  const [isShown, setShown] = useState(false);
  if (use(RefusalCode) === "passkey_missing" && !isShown) setShown(true);
  return isShown && <Checkbox name="firstPasskey" label={t("login.firstPasskey")} defaultChecked />;
}
