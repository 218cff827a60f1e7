"use client";

import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import { MAX_KEY_NAME_LENGTH } from "@/lib/protocol/limits";
import { addKeyAction } from "@/lib/server/actions/keys";
import { KeyEnrolment } from "../enrolment/key-enrolment";
import { useChange } from "../forms/fresh-proof";
import { DialogButton } from "../ui/dialog";
import { TextField } from "../ui/field";

export function AddKey({ username }: { username: string }): ReactNode {
  const t = useTranslations();
  const run = useChange();
  return (
    <DialogButton label={t("keys.add")} variant="primary" title={t("keys.add")}>
      {(close) => (
        <KeyEnrolment
          prepare={() => username}
          enrol={async (form, prove) => {
            const name = textOf(form, "name");
            await run(async (password) =>
              unwrap(addKeyAction({ name, password, ...(await prove()) })),
            );
            close();
          }}
          submitLabel={t("keys.addThis")}
          isAddition
        >
          <TextField
            label={t("keys.name")}
            name="name"
            maxLength={MAX_KEY_NAME_LENGTH}
            hint={t("keys.nameHint")}
          />
        </KeyEnrolment>
      )}
    </DialogButton>
  );
}
