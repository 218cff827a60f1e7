"use client";

// A page shows before its script runs. Nothing that is pressed or typed in between is lost.
import { useEffect, useLayoutEffect, useState, type ReactNode } from "react";

const page = globalThis as { ecpClicks?: Set<HTMLInputElement> };

/** Runs inline, so it can use nothing from outside itself. A plain form is left to the browser. */
function holdClicks(own: typeof page): void {
  own.ecpClicks = new Set();
  // It is gone once React shows another page in this one's place, such as that for an error.
  const script = document.currentScript;
  const hold = (event: Event): void => {
    const control = (event.target as Element).closest<HTMLInputElement>("button, [type=radio]");
    const isPlain = control?.type !== "button" && /get|post/.test(control?.form?.method ?? "");
    if (!own.ecpClicks || !script?.isConnected || !control || isPlain) return;
    event.stopPropagation();
    if (control.type !== "radio") event.preventDefault();
    own.ecpClicks.delete(control);
    own.ecpClicks.add(control);
  };
  addEventListener("click", hold, true);
}

function replayClicks(): void {
  const controls = page.ecpClicks ?? [];
  delete page.ecpClicks;
  for (const control of controls) {
    // React hears of a choice only when it changes.
    if (control.type === "radio") control.checked = false;
    control.click();
  }
}

const findFields = (): HTMLInputElement[] =>
  Array.from(globalThis.document?.querySelectorAll("[name]:enabled") ?? []);

/** When a password manager or a translator has changed the page, React replaces all its fields. */
function carryOver(served: HTMLInputElement[]): void {
  for (const old of served.filter((it) => !it.isConnected && it.type !== "hidden")) {
    const isNamesake = ({ name }: HTMLInputElement): boolean => name === old.name;
    const field = findFields().filter(isNamesake)[served.filter(isNamesake).indexOf(old)];
    const { files, value, checked } = old;
    if (field) Object.assign(field, files ? { files } : { value, checked });
  }
}

export function EarlyInput({ nonce }: { nonce?: string }): ReactNode {
  const [served] = useState(findFields);
  useLayoutEffect(() => carryOver(served.splice(0)), [served]);
  useEffect(() => void setTimeout(replayClicks), []);
  // React warns of a script that it renders in the browser, unless its type says that it is none.
  const type = typeof window === "undefined" ? undefined : "text/plain";
  const code = { __html: `(${holdClicks})(self)` };
  return (
    <script type={type} nonce={nonce} suppressHydrationWarning dangerouslySetInnerHTML={code} />
  );
}
