import { useEffect, useState } from "react";
import { getJson } from "@/lib/browser/server";

/** None if the server does not say: what hangs on these is only an offer. */
export function fetchAuthorityNames(): Promise<string[]> {
  return getJson<{ names: string[] }>("/ecp/authorities/").then(
    ({ names }) => names,
    () => [],
  );
}

/** Asks only once it is needed, so that a page's first load does not. */
export function useAuthorityNames(isNeeded: boolean): string[] {
  const [names, setNames] = useState<string[]>([]);
  useEffect(() => {
    if (isNeeded) void fetchAuthorityNames().then(setNames);
  }, [isNeeded]);
  return names;
}
