"use client";

import { useTranslations } from "next-intl";
import { useEffect, useId, useRef, useState, type ReactNode, type SyntheticEvent } from "react";
import { translate, type MessageKey } from "@/lib/protocol/phrase";
import { Button, type Variant } from "./button";

interface Props {
  title: ReactNode;
  description?: ReactNode;
  closeLabel?: string;
  isOpen: boolean;
  onClose: () => void;
  children: ReactNode;
}

/** The browser's own modal dialog. What was typed into it is dropped when it closes. */
export function Dialog(props: Props): ReactNode {
  const t = useTranslations();
  const { title, description, closeLabel = t("ui.cancel"), isOpen, onClose, children } = props;
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => {
    const element = dialog.current;
    if (isOpen) element?.showModal();
    // This also runs when Next.js hides a page to keep it.
    return () => element?.close();
  }, [isOpen]);

  /** Work that has begun cannot be called back, so the dialog stays to show how it ends. */
  function dismiss(event: SyntheticEvent): void {
    const isOpenAgain = event.type === "close" && dialog.current?.open;
    if (event.target !== event.currentTarget || isOpenAgain) return;
    if (!dialog.current?.querySelector("[data-busy]")) return onClose();
    event.preventDefault();
    // A browser closes it at the second Escape, whatever the page says.
    if (!dialog.current.open) dialog.current.showModal();
  }

  return (
    <dialog
      ref={dialog}
      aria-labelledby={isOpen ? titleId : undefined}
      onCancel={dismiss}
      onClose={dismiss}
      className="group m-auto w-lg max-w-[calc(100%-1.5rem)] rounded-2xl border border-line bg-surface p-5 text-ink shadow-xl backdrop:bg-black/55 sm:p-7"
    >
      {isOpen && (
        <>
          <h2 id={titleId} className="text-lg font-semibold">
            {title}
          </h2>
          {description && <p className="mt-1 text-sm text-muted">{description}</p>}
          <div className="mt-5 flex flex-col gap-2">
            {children}
            <Button onClick={dismiss} className="group-has-data-busy:opacity-50">
              {closeLabel}
            </Button>
          </div>
        </>
      )}
    </dialog>
  );
}

export interface OpenerProps extends Partial<Pick<Props, "title" | "description" | "closeLabel">> {
  /** Such as `keys.revoke` for the label. `keys.revokeTitle` and `keys.revokeText` head the dialog. */
  message?: MessageKey;
  /** What those messages name. A page translator then leaves the title alone. */
  names?: Record<string, string>;
  label?: string;
  variant?: Variant;
}

type ButtonProps = OpenerProps & { children: (close: () => void, label: string) => ReactNode };

export function DialogButton(props: ButtonProps): ReactNode {
  const t = useTranslations();
  const { message = "", names, variant, children, ...given } = props;
  const say = (key: string): string => translate({ key, values: names, otherwise: "" }, t);
  const { label = say(message), description = say(`${message}Text`), ...dialog } = given;
  const title = <span translate={names && "no"}>{say(`${message}Title`)}</span>;
  const [isOpen, setOpen] = useState(false);
  const close = (): void => setOpen(false);
  return (
    <>
      <Button variant={variant} onClick={() => setOpen(true)}>
        {label}
      </Button>
      <Dialog title={title} isOpen={isOpen} onClose={close} description={description} {...dialog}>
        {children(close, label)}
      </Dialog>
    </>
  );
}
