"use client";

import { useTranslations } from "next-intl";
import { useHydrated } from "../ui/use-hydrated";

// Only CSS can show it. It waits, as a script may merely be slow, and needs a form that is stuck.
const STYLE = `
  #script-notice { visibility: hidden }
  @media (scripting: enabled) {
    body:has(form[method=dialog]) #script-notice { animation: script-notice 0s 4s forwards }
  }
  @keyframes script-notice { to { visibility: visible } }`;

/** Says that the page's script has not run, as when a CDN rewrites it. The script removes this. */
export function ScriptNotice(): React.ReactNode {
  const t = useTranslations();
  if (useHydrated()) return null;
  return (
    <>
      <style>{STYLE}</style>
      <p
        id="script-notice"
        role="status"
        className="fixed inset-x-0 top-0 z-10 border-b border-warning bg-sunken p-3 text-center text-sm"
      >
        {t("pages.scriptDidNotRun")}
      </p>
    </>
  );
}
