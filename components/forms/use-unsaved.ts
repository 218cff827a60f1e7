// Recovery codes and a server-made key are given once. Whoever leaves them unsaved is asked first.
import { useEffect } from "react";
import { phrase, translate } from "@/lib/protocol/phrase";

const SIGNING_OUT = "ecp-signing-out";

const saved = new Set<string>();
let isGivenUp = false;

export function noteSaved(name: string): void {
  saved.add(name);
}

/** A held key goes with its session, before the browser could ask. */
export function maySignOut(): boolean {
  if (window.dispatchEvent(new Event(SIGNING_OUT, { cancelable: true }))) return true;
  isGivenUp = ask();
  return isGivenUp;
}

const ask = (): boolean => confirm(translate(phrase("ui.leaveUnsaved")));

/** Asks until `noteSaved(name)`. `isOnlyHere` says that the page holds it, and not the session. */
export function useUnsaved(name: string, isOnlyHere = false): void {
  useEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const isUnsaved = (): boolean => !saved.has(name) && !isGivenUp;
    const object = (event: Event): void => void (isUnsaved() && event.preventDefault());
    window.addEventListener("beforeunload", object, { signal });

    // Kept from the router, a link loads its page afresh, and so the browser asks.
    function passRouter(event: MouseEvent): void {
      const isLink = event.target instanceof Element && event.target.closest("a[href]");
      if (isLink && isUnsaved()) event.stopPropagation();
    }
    function askBeforeBack(event: NavigateEvent): void {
      const isBack = event.navigationType === "traverse" && event.destination.sameDocument;
      if (isBack && event.cancelable && isUnsaved() && !ask()) event.preventDefault();
    }
    if (isOnlyHere) {
      window.addEventListener("click", passRouter, { capture: true, signal });
      window.navigation?.addEventListener("navigate", askBeforeBack, { signal });
    } else {
      window.addEventListener(SIGNING_OUT, object, { signal });
    }
    return () => listening.abort();
  }, [name, isOnlyHere]);
}
