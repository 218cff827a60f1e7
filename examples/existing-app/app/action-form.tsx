"use client";

import { useActionState } from "react";

interface Props {
  /** Gives a sentence if it refuses. */
  action: (form: FormData) => Promise<string | void>;
  children: React.ReactNode;
}

export function ActionForm({ action, children }: Props): React.ReactNode {
  const [error, submit] = useActionState((_: unknown, form: FormData) => action(form), undefined);
  return (
    <form action={submit}>
      {children}
      {error ? <p role="alert">{error}</p> : null}
    </form>
  );
}
