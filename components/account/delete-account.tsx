"use client";

import type { ReactNode } from "react";
import { forgetAllBut } from "@/lib/browser/dead-file";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import { leaveFor } from "@/lib/browser/sign-in";
import { ECPAuthError } from "@/lib/protocol/errors";
import { foldUsername } from "@/lib/protocol/username";
import { deleteAccountAction } from "@/lib/server/actions/account";
import { ConfirmButton } from "../confirm-button";
import { UsernameField } from "../fields";

interface Props {
  username: string;
  /** A sentence on what stays, if anything does. */
  kept?: string;
}

export function DeleteAccount({ username, kept = "" }: Props): ReactNode {
  async function remove(form: FormData, password?: string): Promise<never> {
    if (foldUsername(textOf(form, "username")) !== foldUsername(username)) {
      throw new ECPAuthError("invalid_username", "That is not this account's username.");
    }
    await unwrap(deleteAccountAction({ password }));
    forgetAllBut({ username, fingerprint: "" });
    return leaveFor(kept ? "/?deleted=partly" : "/?deleted");
  }

  return (
    <ConfirmButton
      label="Delete account"
      variant="danger"
      title="Delete your account?"
      description={`This cannot be undone. ${kept}`}
      change={remove}
    >
      <UsernameField label="Type your username" autoComplete="off" />
    </ConfirmButton>
  );
}
