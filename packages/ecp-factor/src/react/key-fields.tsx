import { useRef, type ReactNode } from "react";
import { Progress } from "./field";
import { FileInputs, type ChosenFile } from "./file-inputs";
import { useSubmitStep } from "./use-submit-step";
import { ENGLISH, type Words } from "./words";

export interface KeyFieldsProps {
  /** Lets the form go without a proof when no file is chosen, for users who have no key yet. */
  optional?: boolean;
  /** Where `factor.challenge` answers. By default, `/ecp/challenge`. */
  challengeUrl?: string;
  /** Adds `certificate`, a new one for the same key, which `factor.renew` takes. */
  renew?: { username: string; days?: number };
  words?: Partial<Words>;
  className?: string;
}

/** Put it in a form. At the submit it opens the key, and adds `nonce_id` and `signature`. */
export function KeyFields(props: KeyFieldsProps): ReactNode {
  const { optional = false, renew, challengeUrl, className = "" } = props;
  const words = { ...ENGLISH, ...props.words };
  const reader = useRef<() => ChosenFile>(null);
  const { root, isBusy, failure } = useSubmitStep(() => {
    const chosen = reader.current?.();
    if (!chosen || (optional && !chosen.file)) return undefined;
    return async () => {
      const { prove, proveNewKey } = await import("../browser/steps");
      return renew ? proveNewKey(chosen, challengeUrl, renew) : prove(chosen, challengeUrl);
    };
  });

  return (
    <div ref={root} className={`ecp ${className}`.trim()}>
      <FileInputs reader={reader} isRequired={!optional} failure={failure} words={words} />
      {renew && <input type="hidden" name="certificate" />}
      <input type="hidden" name="nonce_id" />
      <input type="hidden" name="signature" />
      <Progress isBusy={isBusy} failure={failure} busyText={words.opening} words={words} />
    </div>
  );
}
