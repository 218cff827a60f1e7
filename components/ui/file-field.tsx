"use client";

import { useTranslations } from "next-intl";
import { useEffect, useRef, useState, type DragEvent, type ReactNode } from "react";
import { Labelled } from "./field";
import { Icon } from "./icon";

interface Props {
  label: string;
  name: string;
  hint?: ReactNode;
  required?: boolean;
  /** Gives a file to start with, unless one is chosen. That file goes when this does. */
  initialFile?: () => File | null;
}

/** A real file input, which covers the drop area unseen. It takes any name: content decides. */
export function FileField({ label, hint, initialFile, ...props }: Props): ReactNode {
  const t = useTranslations();
  const input = useRef<HTMLInputElement>(null);
  const [fileName, setFileName] = useState<string>();
  const [isDragging, setDragging] = useState(false);

  useEffect(() => {
    const element = input.current;
    if (!element) return;
    const show = (): void => setFileName(element.files?.[0]?.name);
    const clear = (): void => setFileName(undefined);
    const listening = new AbortController();
    element.addEventListener("change", show, listening);
    element.form?.addEventListener("reset", clear, listening);
    // A file may have been chosen before this script ran.
    const chosen = element.files?.[0];
    choose(element, chosen ?? initialFile?.());
    let isInitial = !chosen && initialFile !== undefined;
    element.addEventListener("change", () => (isInitial = false), listening);
    return () => {
      listening.abort();
      if (!isInitial) return;
      element.value = "";
      clear();
    };
  }, [initialFile]);

  function drop(event: DragEvent): void {
    event.preventDefault();
    setDragging(false);
    if (input.current) choose(input.current, event.dataTransfer.files[0]);
  }

  return (
    <Labelled label={label} hint={hint}>
      {(ids) => (
        <div
          onDragOver={(event) => {
            event.preventDefault();
            setDragging(true);
          }}
          onDragLeave={() => setDragging(false)}
          onDrop={drop}
          className={`relative flex h-14 items-center gap-3 rounded-lg border px-3 text-sm outline-offset-2 outline-accent hover:bg-sunken has-focus-visible:outline-2 ${
            isDragging ? "border-accent bg-sunken" : "border-edge"
          } ${fileName ? "" : "border-dashed"}`}
        >
          <Icon name="file" className="size-5 text-accent" />
          <span aria-hidden className={`truncate ${fileName ? "font-medium" : "text-muted"}`}>
            {fileName ?? t("ui.chooseFile")}
          </span>
          <input
            ref={input}
            type="file"
            className="absolute inset-0 w-full cursor-pointer opacity-0"
            {...ids}
            {...props}
          />
        </div>
      )}
    </Labelled>
  );
}

function choose(input: HTMLInputElement, file?: File | null): void {
  if (!file) return;
  const transfer = new DataTransfer();
  transfer.items.add(file);
  input.files = transfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}
