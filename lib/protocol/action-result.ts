import type { FieldErrors, Refusal } from "./errors";

/** What a server action returns. Next.js hides a thrown error's message, so refusals are values. */
export type ActionResult<Value> = { ok: true; value: Value } | ActionRefusal;

export interface ActionRefusal extends Refusal {
  ok: false;
  fieldErrors?: FieldErrors;
  /** The text of a refused form, for its fields' `defaultValue`. */
  values?: Record<string, string>;
}

/** A guarded action, for a plain call, for `<form action>` and for `useActionState`. */
export interface GuardedAction<Input, Value> {
  (input: Input | FormData): Promise<ActionResult<Value>>;
  (form: FormData): Promise<void>;
  (state: ActionResult<Value> | null, form: FormData): Promise<ActionResult<Value>>;
}
