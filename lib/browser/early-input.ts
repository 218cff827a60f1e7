// When a password manager or a translator has changed a page before its script runs, React renders
// it anew, with other fields.
import { useLayoutEffect, useState } from "react";

const findFields = (): HTMLInputElement[] =>
  Array.from(globalThis.document?.querySelectorAll("[name]:enabled:not([type=hidden])") ?? []);

/** At the page's root: gives each new field what was in the one that the server sent. */
export function useEarlyInput(): void {
  const [served] = useState(findFields);
  useLayoutEffect(() => {
    for (const old of served.filter(({ isConnected }) => !isConnected)) {
      const isNamesake = ({ name }: HTMLInputElement): boolean => name === old.name;
      const field = findFields().filter(isNamesake)[served.filter(isNamesake).indexOf(old)];
      const { files, value, checked } = old;
      if (field) Object.assign(field, files ? { files } : { value, checked });
    }
  }, [served]);
}
