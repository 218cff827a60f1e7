"use client";

// A browser keeps a link's #fragment across the redirect to the login page, and never sends it.
import { useState, type ReactNode } from "react";
import { withBasePath } from "@/lib/protocol/base-path";
import { useHydrated } from "../ui/use-hydrated";

/** The fragment that this page was opened with. The link that skips to the content changes it. */
function useFragment(): string {
  const [fragment] = useState(() => globalThis.location?.hash ?? "");
  return useHydrated() ? fragment : "";
}

export function useDestination(next: string): string {
  const fragment = useFragment();
  return next.includes("#") ? next : next + fragment;
}

/** Leads from one way in to another, and takes the destination along. */
export function OnwardLink(props: { page: string; next: string; children: ReactNode }): ReactNode {
  const href = `${props.page}?${new URLSearchParams({ next: props.next })}${useFragment()}`;
  // A plain link, since the router shows a page before the address has its fragment.
  return (
    <a href={withBasePath(href)} className="link">
      {props.children}
    </a>
  );
}
