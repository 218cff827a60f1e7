import { useEffect, useRef, useState, type ReactNode } from "react";
import { Field, NOT_THE_PASSWORD, Progress } from "./field";
import { FileInputs, type ChosenFile } from "./file-inputs";
import type { KeyFieldsProps } from "./key-fields";
import { useSubmitStep } from "./use-submit-step";
import { ENGLISH } from "./words";

export interface EnrolKeyProps extends Omit<KeyFieldsProps, "optional" | "renew"> {
  /** The name for the certificate. `factor.enrol` must be given the same. */
  username: string;
  /** How long the key will sign. By default, 365. */
  days?: number;
}

/**
 * Put it in a form. It makes a key, has the user save and open it, and then submits the form with
 * `certificate`, `nonce_id` and `signature`.
 */
export function EnrolKey(props: EnrolKeyProps): ReactNode {
  const { username, days, challengeUrl, className = "" } = props;
  const words = { ...ENGLISH, ...props.words };
  const [stage, setStage] = useState<"make" | "open">();
  const [made, setMade] = useState<{ fingerprint: string; save(): void }>();
  const passphrase = useRef<HTMLInputElement>(null);
  const reader = useRef<() => ChosenFile>(null);

  const { root, isBusy, failure, forgetFailure } = useSubmitStep(() => async () => {
    const steps = await import("../browser/steps");
    const chosen = reader.current?.();
    const terms = { username, days, fingerprint: made?.fingerprint };
    if (chosen) return steps.proveNewKey(chosen, challengeUrl, terms);
    setMade(await steps.makeKey(passphrase.current?.value ?? "", username));
    setStage("open");
  });

  // The button that had the focus is gone.
  useEffect(() => {
    if (stage) root.current?.querySelector<HTMLElement>("input, button")?.focus();
  }, [stage, root]);

  function goTo(next: typeof stage): void {
    if (isBusy) return;
    forgetFailure();
    setMade(undefined);
    setStage(next);
  }

  return (
    <div ref={root} className={`ecp ${className}`.trim()}>
      {stage === "open" ? (
        <div key="open">
          {made && (
            <p>
              {words.saveText}{" "}
              <button type="button" onClick={made.save}>
                {words.save}
              </button>
            </p>
          )}
          <FileInputs reader={reader} isRequired failure={failure} words={words} />
          <button type="submit">{words.enrol}</button>{" "}
          <button type="button" onClick={() => goTo("make")}>
            {words.back}
          </button>
        </div>
      ) : (
        <div key="make">
          <Field
            input={passphrase}
            label={words.newPassphrase}
            hint={words.newPassphraseHint}
            required
            aria-invalid={failure?.code === "weak_passphrase"}
            {...NOT_THE_PASSWORD}
          />
          <button type="submit">{words.makeKey}</button>{" "}
          <button type="button" onClick={() => goTo("open")}>
            {words.haveKey}
          </button>
        </div>
      )}
      <input type="hidden" name="certificate" />
      <input type="hidden" name="nonce_id" />
      <input type="hidden" name="signature" />
      <Progress
        isBusy={isBusy}
        failure={failure}
        busyText={stage === "open" ? words.opening : words.making}
        words={words}
      />
    </div>
  );
}
