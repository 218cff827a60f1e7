import { useId, type InputHTMLAttributes, type ReactNode, type Ref } from "react";
import type { StepState } from "./use-submit-step";
import type { Words } from "./words";

/** Password managers keep one secret for a site, and must not put the passphrase in its place. */
export const NOT_THE_PASSWORD: Record<string, string> = {
  type: "password",
  autoComplete: "off",
  "data-1p-ignore": "true",
  "data-lpignore": "true",
  "data-bwignore": "true",
};

interface FieldProps extends InputHTMLAttributes<HTMLInputElement> {
  input?: Ref<HTMLInputElement>;
  label: string;
  hint?: string;
}

export function Field({ input, label, hint, ...rest }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="ecp-field">
      <label htmlFor={id}>{label}</label>{" "}
      <input ref={input} id={id} aria-describedby={hint && `${id}-hint`} {...rest} />
      {hint && (
        <div id={`${id}-hint`} className="ecp-hint">
          {hint}
        </div>
      )}
    </div>
  );
}

interface ProgressProps extends StepState {
  busyText: string;
  words: Words;
}

/** The status is there from the start, or a screen reader would not announce its text. */
export function Progress({ isBusy, failure, busyText, words }: ProgressProps): ReactNode {
  return (
    <>
      <div role="status" className="ecp-status">
        {isBusy && busyText}
      </div>
      {failure && (
        <p role="alert" className="ecp-error">
          {(failure.code && words.refusals[failure.code]) ?? failure.message ?? words.unreachable}
        </p>
      )}
    </>
  );
}
