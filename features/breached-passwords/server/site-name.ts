import { domainToUnicode } from "node:url";
import { brand } from "@/brand";
import { settings } from "@/lib/server/settings";

/** Add your organisation's and your products' names. */
const NAMES: string[] = [brand.name];

/** A name with nothing around it but punctuation and a few digits, such as a year. */
export function isSiteName(password: string): boolean {
  const guess = fold(password);
  // Without a letter, as in an IP address, a name would match unrelated numbers.
  const names = [...NAMES, ...hostNames()].map(fold).filter((name) => /\p{L}/u.test(name));
  return names.some((name) => new RegExp(`^\\d{0,8}(www)?(${name})+\\d{0,8}$`).test(guess));
}

/** For shop.example.com: itself, example.com, shop and example. */
function hostNames(): string[] {
  const url = settings().AUTH_URL;
  const labels = url ? domainToUnicode(new URL(url).hostname).split(".") : [];
  return labels.flatMap((label, index) =>
    index > 0 && index === labels.length - 1 ? [] : [label, labels.slice(index).join(".")],
  );
}

/** Leaves only letters and digits, which also makes a name safe in a pattern. */
function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}
