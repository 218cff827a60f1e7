"use client";

import type { ReactNode } from "react";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import { MAX_KEY_NAME_LENGTH } from "@/lib/protocol/limits";
import { addKeyAction } from "@/lib/server/actions/keys";
import { KeyEnrolment } from "../enrolment/key-enrolment";
import { useChange } from "../fresh-proof";
import { DialogButton } from "../ui/dialog";
import { TextField } from "../ui/field";

export function AddKey({ username }: { username: string }): ReactNode {
  const run = useChange();
  return (
    <DialogButton label="Add a key" variant="primary" title="Add a key">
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
          submitLabel="Add this key"
          isAddition
        >
          <TextField
            label="Name"
            name="name"
            maxLength={MAX_KEY_NAME_LENGTH}
            hint="Where you will keep it, such as “Work laptop”."
          />
        </KeyEnrolment>
      )}
    </DialogButton>
  );
}
