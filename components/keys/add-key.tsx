"use client";

import { useTranslations } from "next-intl";
import { textOf } from "@/lib/browser/form-values";
import { usesPasskey } from "@/lib/browser/key-kind";
import { unwrap } from "@/lib/browser/server";
import { isSameSecret, requireOtherSecret } from "@/lib/protocol/secret-strength";
import { addKeyAction, confirmAheadAction } from "@/lib/server/actions/keys";
import { KeyEnrolment, type Prove } from "../enrolment/key-enrolment";
import { KeyNameField } from "../forms/fields";
import { useChange } from "../forms/fresh-proof";
import { DialogButton } from "../ui/dialog";

export function AddKey({ username }: { username: string }): React.ReactNode {
  const t = useTranslations();
  const run = useChange();

  /** A device that had the new passkey already would offer that one as the proof. */
  async function prepare(form: FormData): Promise<string> {
    const confirm = (password?: string): Promise<void> => {
      form.set("password", password ?? "");
      return unwrap(confirmAheadAction({ password }));
    };
    if (usesPasskey(form)) await run(confirm);
    return username;
  }

  const add = (form: FormData, prove: Prove): Promise<void> =>
    run(async (password = textOf(form, "password") || undefined) => {
      const passphrase = textOf(form, "newPassphrase") || textOf(form, "passphrase");
      if (isSameSecret(passphrase, password)) {
        // More likely the passphrase was typed for the password, which the server then says.
        await unwrap(confirmAheadAction({ password }));
        requireOtherSecret(passphrase, password);
      }
      await unwrap(addKeyAction({ name: textOf(form, "name"), password, ...(await prove()) }));
    });

  return (
    <DialogButton label={t("keys.add")} variant="primary" title={t("keys.add")}>
      {(close) => (
        <KeyEnrolment
          prepare={prepare}
          enrol={(form, prove) => add(form, prove).then(close)}
          submitLabel={t("keys.addThis")}
          isAddition
        >
          <KeyNameField hint={t("keys.nameHint")} />
        </KeyEnrolment>
      )}
    </DialogButton>
  );
}
