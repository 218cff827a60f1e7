"use client";

import { usePathname } from "next/navigation";
import { useEffect, useState, type ReactNode } from "react";
import { config as configureZod } from "zod/v4/core";
import { useEarlyInput } from "@/lib/browser/early-input";
import { isStaticPage } from "@/lib/protocol/app-options";
import { ScriptNotice } from "./script-notice";

const wasLoadedStrict = Boolean(globalThis.document?.querySelector("script[nonce]"));

// zod would try `eval`, which the policy reports.
if (typeof window !== "undefined") configureZod({ jitless: true });

/**
 * A document keeps its policy and its scripts while the router changes pages. So a step between a
 * static page and any other loads the page afresh, and shows nothing of it before.
 */
export function PolicyBoundary({ children }: { children: ReactNode }): ReactNode {
  const path = usePathname();
  useEarlyInput();
  const [firstPath] = useState(path);
  // The address can be a rewrite's, so it is the document that says how it was loaded.
  const isCrossing = path !== firstPath && isStaticPage(path) === wasLoadedStrict;
  useEffect(() => {
    if (isCrossing) location.reload();
  }, [isCrossing]);
  useEffect(() => {
    // In a page whose address holds a name and password, a browser refuses each relative `fetch`.
    const { username, password } = new URL(document.URL);
    if (username || password) location.replace(location.href.replace(/\/\/[^/]*@/, "//"));
  }, []);
  return (
    <>
      <ScriptNotice />
      {isCrossing ? null : children}
    </>
  );
}

/** Stops the build of a static page that would take a key file or a passphrase. */
export function useStrictPolicy(): void {
  const path = usePathname();
  if (isStaticPage(path)) throw new Error(`${path} takes a key, so it cannot be in staticPages.`);
}
