import { useEffect, useImperativeHandle, useRef, useState } from "react";
import type { ReactNode, RefObject } from "react";
import { Field, NOT_THE_PASSWORD } from "./field";
import type { Failure } from "./use-submit-step";
import type { Words } from "./words";

export interface ChosenFile {
  file: File | null;
  passphrase: string;
  secondPassphrase: string;
}

interface Props {
  /** Gets a function that reads the inputs. */
  reader: RefObject<(() => ChosenFile) | null>;
  isRequired: boolean;
  failure?: Failure;
  words: Words;
}

/** None of the inputs has a name, so no form sends the file or a passphrase, even with no script. */
export function FileInputs({ reader, isRequired, failure, words }: Props): ReactNode {
  const file = useRef<HTMLInputElement>(null);
  const passphrase = useRef<HTMLInputElement>(null);
  const second = useRef<HTMLInputElement>(null);
  const [hasSecond, setHasSecond] = useState(false);
  const atFault = inputAtFault(failure);
  if (atFault === "second" && !hasSecond) setHasSecond(true);

  useImperativeHandle(reader, () => () => ({
    file: file.current?.files?.[0] ?? null,
    passphrase: passphrase.current?.value ?? "",
    secondPassphrase: second.current?.value ?? "",
  }));
  useEffect(() => {
    if (atFault) ({ file, passphrase, second })[atFault].current?.focus();
  }, [atFault, failure]);
  useEffect(() => keepThroughReset(file.current), []);

  return (
    <>
      <Field
        input={file}
        label={words.keyFile}
        hint={words.keyFileHint}
        type="file"
        required={isRequired}
        aria-invalid={atFault === "file"}
        onChange={prepare}
      />
      <Field
        input={passphrase}
        label={words.passphrase}
        aria-invalid={atFault === "passphrase"}
        {...NOT_THE_PASSWORD}
      />
      {hasSecond && (
        <Field
          input={second}
          label={words.secondPassphrase}
          aria-invalid={atFault === "second"}
          {...NOT_THE_PASSWORD}
        />
      )}
    </>
  );
}

function inputAtFault({ code }: Failure = {}): "file" | "passphrase" | "second" | undefined {
  if (code?.includes("second_passphrase")) return "second";
  if (code?.includes("passphrase")) return "passphrase";
  if (code && /key|encryption/.test(code)) return "file";
}

/** The code loads while the user types the passphrase. A failure shows at the submit. */
function prepare(): void {
  import("../browser/steps").then((steps) => steps.prepareWorker()).catch(() => undefined);
}

/** React resets a form after each action. A mistyped password should not cost the chosen file. */
function keepThroughReset(input: HTMLInputElement | null): () => void {
  const form = input?.form;
  function onReset(): void {
    const kept = new DataTransfer();
    for (const file of input?.files ?? []) kept.items.add(file);
    setTimeout(() => input && (input.files = kept.files));
  }
  form?.addEventListener("reset", onReset);
  return () => form?.removeEventListener("reset", onReset);
}
