import { createHash } from "node:crypto";
import { log } from "@/lib/server/log";
import { fetchBytes, FetchFailure } from "@/lib/server/outbound/fetch-bytes";
import { settings } from "@/lib/server/settings";

// Room for some 6,000 hashes.
const LIMITS = { maxBytes: 256 * 1024, seconds: 2 };

/** Asks Have I Been Pwned, or a mirror, if one is set. Without a usable answer, it says no. */
export async function isPwned(password: string): Promise<boolean> {
  const url = settings().ECP_PWNED_PASSWORDS_URL;
  if (!url) return false;
  const hash = createHash("sha1").update(password.normalize("NFC")).digest("hex").toUpperCase();
  try {
    // Without padding, the answer's size tells an eavesdropper which range was asked for.
    const init = { headers: { "Add-Padding": "true" } };
    const bytes = await fetchBytes(url.replace(/\/?$/, `/${hash.slice(0, 5)}`), LIMITS, init);
    const range = Buffer.from(bytes).toString("latin1");
    if (!/^[\dA-F]{35}:\d/i.test(range))
      throw new FetchFailure("It is no range.", { cause: "malformed" });
    // Each line is the rest of a hash, and a count. Padding has the count 0.
    return new RegExp(`^${hash.slice(5)}:[1-9]`, "im").test(range);
  } catch (error) {
    log("warn", "breach_lookup_failed", { reason: String((error as FetchFailure).cause) });
    return false;
  }
}
