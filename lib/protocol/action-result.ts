import { isErrorCode, type FieldErrors, type Refusal } from "./errors";

/** What a server action returns. Next.js hides a thrown error's message, so refusals are values. */
export type ActionResult<Value> = { ok: true; value: Value } | ActionRefusal;

/** The text of a form. A name that came several times, as from checkboxes, has a list. */
export type TypedValues = Record<string, string | string[]>;

export interface ActionRefusal extends Refusal {
  ok: false;
  fieldErrors?: FieldErrors;
  /** For the refused form's `defaultValue`s. */
  values?: TypedValues;
}

/** TypeScript infers from the last signature, so that one suits a call and `useActionState` alike. */
export interface GuardedAction<Input, Value> {
  (input: Input | FormData): Promise<ActionResult<Value>>;
  /** For `<form action>`. */
  (form: FormData): Promise<void>;
  (inputOrState: Input | ActionResult<Value> | null, form?: FormData): Promise<ActionResult<Value>>;
  bind(
    self: unknown,
    part: Partial<Input>,
  ): (() => Promise<ActionResult<Value>>) & GuardedAction<Input, Value>;
}

/** A refusal that comes before the action runs. Next.js throws it at the caller, as a message. */
export function errorText({ error, code }: Refusal): string {
  return `${error} (${code})`;
}

export function readErrorText(text: string): Refusal | undefined {
  const [, error = "", code] = /^(.*) \((\w+)\)$/s.exec(text) ?? [];
  return isErrorCode(code) ? { error, code } : undefined;
}
