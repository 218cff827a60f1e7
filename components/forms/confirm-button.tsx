"use client";

import { DialogButton, type OpenerProps } from "../ui/dialog";
import { Form } from "../ui/form";
import { useChange } from "./fresh-proof";

export interface ConfirmProps extends OpenerProps {
  /** `password` is for a `sensitive` action, once the server has asked for it. */
  change: (form: FormData, password?: string) => Promise<unknown>;
  /** As for `useChange`. */
  isRepeatable?: boolean;
  /** Fields to fill in before the change. */
  children?: React.ReactNode;
}

/** A button whose dialog confirms a change to the account. */
export function ConfirmButton(props: ConfirmProps): React.ReactNode {
  const { change, isRepeatable, children, variant, ...dialog } = props;
  const run = useChange();
  return (
    <DialogButton {...dialog}>
      {(close, label) => (
        <Form
          onSubmit={(form) =>
            run((password) => change(form, password), { isRepeatable }).then(close)
          }
          submitLabel={label}
          variant={variant}
        >
          {children}
        </Form>
      )}
    </DialogButton>
  );
}
