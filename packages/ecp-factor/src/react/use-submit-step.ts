import { useEffect, useRef, useState, type RefObject } from "react";
import type { ErrorCode } from "../errors";

export interface Failure {
  code?: ErrorCode;
  message?: string;
}

/** Gives the values for the hidden fields, with which the form is then sent, or else nothing. */
type Step = () => Promise<Record<string, string> | void>;

export interface StepState {
  isBusy: boolean;
  failure?: Failure;
}

interface SubmitStep extends StepState {
  /** For an element inside the app's form, around the hidden fields. */
  root: RefObject<HTMLDivElement | null>;
  forgetFailure(): void;
}

/**
 * Holds back the submit of the surrounding form until a step has run, and then repeats it. So the
 * form may have a server action, an `onSubmit` or a plain address. With no step, it goes as it is.
 */
export function useSubmitStep(chooseStep: () => Step | undefined): SubmitStep {
  const root = useRef<HTMLDivElement>(null);
  const latest = useRef(chooseStep);
  const [state, setState] = useState<StepState>({ isBusy: false });
  useEffect(() => void (latest.current = chooseStep));

  useEffect(() => {
    const form = root.current?.closest("form");
    if (!form) throw new Error("The fields of ecp-factor must stand inside a <form>.");
    let phase: "idle" | "working" | "sending" = "idle";

    function fill(values: Record<string, string>): void {
      const fields = root.current?.querySelectorAll<HTMLInputElement>("[type=hidden]");
      fields?.forEach((field) => (field.value = values[field.name] ?? ""));
    }

    async function run(step: Step, submitter: HTMLElement | null): Promise<void> {
      phase = "working";
      setState({ isBusy: true });
      try {
        const values = await step();
        // A form ignores a submit while it still handles the last one.
        await new Promise((resolve) => setTimeout(resolve));
        setState({ isBusy: false });
        if (!values || !root.current) return;
        fill(values);
        phase = "sending";
        form?.requestSubmit(submitter?.isConnected ? submitter : null);
      } catch (error) {
        setState({ isBusy: false, failure: isRefusal(error) ? error : {} });
      } finally {
        phase = "idle";
      }
    }

    function onSubmit(event: SubmitEvent): void {
      if (phase === "sending") return;
      // Such a button does something else, as "Cancel" or "Use another way" does.
      const isAside = event.submitter?.hasAttribute("formnovalidate");
      const step = isAside ? undefined : latest.current();
      fill({});
      if (!step) return setState({ isBusy: phase === "working" });
      event.preventDefault();
      event.stopImmediatePropagation();
      if (phase === "idle") void run(step, event.submitter);
    }

    form.addEventListener("submit", onSubmit, { capture: true });
    return () => form.removeEventListener("submit", onSubmit, { capture: true });
  }, []);

  return { root, ...state, forgetFailure: () => setState({ isBusy: false }) };
}

/** Without `instanceof`, which would load the starter's classes with the page. */
export function isRefusal(error: unknown): error is Failure {
  return error instanceof Error && "code" in error && "words" in error;
}
