import type { OpenedKey } from "@/lib/keys/open-key-file";
import { phrase, translate } from "@/lib/protocol/phrase";

/** The warning for a new file that lacks these entries of the old one, or null if it lacks none. */
export function describeLeftOut(entries: Partial<OpenedKey["otherEntries"]> = {}): string | null {
  const { privateKeys = 0, certificates = 0, rest = 0 } = entries;
  const items = [
    privateKeys > 0 && phrase("keyTools.otherKeys", { count: privateKeys }),
    certificates > 0 && phrase("keyTools.otherCertificates", { count: certificates }),
    rest > 0 && phrase("keyTools.otherEntries", { count: rest }),
  ].filter((item) => item !== false);
  const [first, second = "", third = ""] = items;
  if (!first) return null;
  return translate(phrase("keyTools.leftOut", { count: items.length, first, second, third }));
}
