"use client";

import { unstable_rethrow as rethrowNavigation } from "next/navigation";
import { useTranslations } from "next-intl";
import { createContext, useState, useTransition, type ReactNode, type SubmitEvent } from "react";
import { explainFailure } from "@/lib/browser/explain-failure";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError, type ErrorCode, type FieldErrors } from "@/lib/protocol/errors";
import { Alert } from "./alert";
import { Button, type Variant } from "./button";
import { Icon } from "./icon";
import { useHydrated } from "./use-hydrated";

/** The field that gets the focus after a refusal: the first of these names that the form has. */
const FIELDS_AT_FAULT: Partial<Record<ErrorCode, string[]>> = {
  invalid_username: ["username"],
  username_taken: ["username"],
  weak_password: ["newPassword", "password"],
  wrong_password: ["password"],
  weak_passphrase: ["newPassphrase", "newPassword", "password"],
  wrong_passphrase: ["passphrase"],
  passphrase_required: ["passphrase"],
  second_passphrase_required: ["secondPassphrase"],
  wrong_second_passphrase: ["secondPassphrase"],
  not_a_private_key: ["keyFile"],
};

/** The code of the form's refusal, for a field that appears only when it is asked for. */
export const RefusalCode = createContext<ErrorCode | undefined>(undefined);

/** What the form's refusal says of each field. */
export const FieldFaults = createContext<FieldErrors | undefined>(undefined);

interface Props {
  /** Throws an ECPAuthError to refuse. What it returns is shown as a success, in a cleared form. */
  onSubmit: (form: FormData) => Promise<ReactNode | void>;
  submitLabel: string;
  busyLabel?: string;
  variant?: Variant;
  /** A way out to show after a refusal's sentence. */
  advice?: Partial<Record<ErrorCode, ReactNode>>;
  children?: ReactNode;
}

/** Every form here. A refusal keeps what was typed, and the browser itself never sends the fields. */
export function Form(props: Props): ReactNode {
  const t = useTranslations();
  const { onSubmit, submitLabel, busyLabel, variant = "primary", advice } = props;
  const [state, setState] = useState<{ busy?: string; error?: ECPAuthError; done?: ReactNode }>({});
  const [, startTransition] = useTransition();
  const isHydrated = useHydrated();
  const isInsecure = isHydrated && !window.isSecureContext;
  const error = (isInsecure ? new ECPAuthError("insecure_context") : state.error)?.translated(t);

  async function submit(event: SubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    if (state.busy || isInsecure) return;
    const form = event.currentTarget;
    const usual = form.elements.namedItem("keyFile") ? t("ui.openingKey") : t("ui.working");
    setState({ busy: busyLabel ?? usual });
    try {
      const done = (await onSubmit(new FormData(form))) ?? undefined;
      if (done) form.reset();
      setState({ done });
    } catch (thrown) {
      if (isNavigation(thrown)) {
        setState({});
        // Only what is thrown in a transition reaches the boundary that shows `notFound()`.
        return startTransition(() => rethrowNavigation(thrown));
      }
      const error = await explainFailure(thrown);
      setState({ error });
      const names = FIELDS_AT_FAULT[error.code] ?? Object.keys(error.fieldErrors ?? {});
      const named = (name: string): unknown => form.elements.namedItem(name);
      const fields = names.map((name) => named(`profile.${name}`) ?? named(name));
      fields.find((field) => field instanceof HTMLInputElement)?.focus({ preventScroll: true });
    }
  }

  return (
    // With method="dialog", a form that is submitted before this script has loaded goes nowhere.
    <form method="dialog" data-busy={state.busy} onSubmit={submit} className="flex flex-col gap-4">
      <RefusalCode value={error?.code}>
        <FieldFaults value={error?.fieldErrors}>{props.children}</FieldFaults>
      </RefusalCode>
      {error && (
        <Alert tone="danger" ref={scrollIntoView}>
          {error.error} {advice?.[error.code] ?? <NewTabLink code={error.code} />}
        </Alert>
      )}
      {state.done && <Alert tone="success">{state.done}</Alert>}
      <Button type="submit" variant={variant} disabled={!isHydrated} aria-disabled={!!state.busy}>
        {state.busy && <Icon name="spinner" className="size-4 motion-safe:animate-spin" />}
        <span aria-live="polite">{state.busy ?? submitLabel}</span>
      </Button>
    </form>
  );
}

/** The way on after a refusal that this page cannot mend. The page stays, with what was typed. */
export function NewTabLink({
  code,
  className = "link",
}: {
  code?: string;
  className?: string;
}): ReactNode {
  const t = useTranslations();
  if (code !== "signed_out" && code !== "page_outdated") return null;
  const href = code === "signed_out" ? withBasePath("/login") : location.href;
  return (
    <a href={href} target="_blank" className={className}>
      {t(code === "signed_out" ? "ui.signInInNewTab" : "ui.openInNewTab")}
    </a>
  );
}

/** Whether it was thrown by `redirect()`, `notFound()` or their like. */
function isNavigation(thrown: unknown): boolean {
  try {
    rethrowNavigation(thrown);
    return false;
  } catch {
    return true;
  }
}

/** On a phone, a refusal can appear below the screen's edge. */
function scrollIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}
