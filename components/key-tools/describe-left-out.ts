import type { OpenedKey } from "@/lib/keys/open-key-file";

/** The warning for a new file that lacks these entries of the old one, or null if it lacks none. */
export function describeLeftOut(entries: Partial<OpenedKey["otherEntries"]> = {}): string | null {
  const { privateKeys = 0, certificates = 0, rest = 0 } = entries;
  const items = [
    count(privateKeys, "other private key", "other private keys"),
    count(certificates, "other certificate", "other certificates"),
    count(rest, "further entry, such as a secret key", "further entries, such as secret keys"),
  ].flat();
  if (items.length === 0) return null;
  const list = new Intl.ListFormat("en-GB").format(items);
  return `It leaves out ${list}. Keep the old file, which still opens with its old passphrase.`;
}

function count(number: number, one: string, many: string): string[] {
  return number === 0 ? [] : [`${number} ${number === 1 ? one : many}`];
}
