"use client";

import { useTranslations } from "next-intl";
import { textOf } from "@/lib/browser/form-values";
import { forgetPasskeys } from "@/lib/browser/key-kind";
import { forgetAllBut } from "@/lib/browser/remembered-file";
import { tellOtherTabs, unwrap } from "@/lib/browser/server";
import { leaveFor } from "@/lib/browser/sign-in";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { foldUsername } from "@/lib/protocol/username";
import { deleteAccountAction } from "@/lib/server/actions/account";
import { ConfirmButton } from "../forms/confirm-button";
import { UsernameField } from "../forms/fields";

interface Props {
  username: string;
  /** A sentence on what stays, if anything does. */
  kept?: string;
  /** The credential ids of the account's passkeys, which this device then drops. */
  passkeys?: string[];
}

export function DeleteAccount({ username, kept = "", passkeys = [] }: Props): React.ReactNode {
  const t = useTranslations();
  async function remove(form: FormData, password?: string): Promise<never> {
    if (foldUsername(textOf(form, "username")) !== foldUsername(username)) {
      throw new ECPAuthError("invalid_username", phrase("account.otherUsername"));
    }
    await unwrap(deleteAccountAction({ password }));
    tellOtherTabs();
    forgetAllBut({ username, fingerprint: "" });
    await forgetPasskeys(passkeys);
    return leaveFor(kept ? "/login?deleted=partly" : "/login?deleted");
  }

  return (
    <ConfirmButton
      label={t("account.delete")}
      variant="danger"
      title={t("account.deleteQuestion")}
      description={`${t("account.irreversible")} ${kept}`}
      change={remove}
    >
      <UsernameField label={t("account.typeUsername")} autoComplete="off" />
    </ConfirmButton>
  );
}
