"use client";

import { useTranslations } from "next-intl";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import { addKeyAction } from "@/lib/server/actions/keys";
import { KeyEnrolment } from "../enrolment/key-enrolment";
import { KeyNameField } from "../forms/fields";
import { useChange } from "../forms/fresh-proof";
import { DialogButton } from "../ui/dialog";

export function AddKey({ username }: { username: string }): React.ReactNode {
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
          <KeyNameField hint={t("keys.nameHint")} />
        </KeyEnrolment>
      )}
    </DialogButton>
  );
}
