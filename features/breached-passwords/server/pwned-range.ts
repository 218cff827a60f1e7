import { createHash } from "node:crypto";
import { log } from "@/lib/server/log";
import { settings } from "@/lib/server/settings";

const TIMEOUT_SECONDS = 2;
// Room for some 6,000 hashes.
const MAX_BYTES = 256 * 1024;

/** Asks Have I Been Pwned, or a mirror, if one is set. Without a usable answer, it says no. */
export async function isPwned(password: string): Promise<boolean> {
  const url = settings().ECP_PWNED_PASSWORDS_URL;
  if (!url) return false;
  const hash = createHash("sha1").update(password.normalize("NFC")).digest("hex").toUpperCase();
  // The error's own message could quote the URL, and so the start of the hash.
  const range = await fetchRange(url.replace(/\/?$/, `/${hash.slice(0, 5)}`)).catch(
    (error: Error) => giveUp(error.name === "TimeoutError" ? "too slow" : "unreachable"),
  );
  // Each line is the rest of a hash, and a count. Padding has the count 0.
  return range !== undefined && new RegExp(`^${hash.slice(5)}:[1-9]`, "im").test(range);
}

async function fetchRange(url: string): Promise<string | undefined> {
  const response = await fetch(url, {
    // Otherwise the answer's size tells an eavesdropper which range was asked for.
    headers: { "Add-Padding": "true" },
    signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
    redirect: "manual",
    cache: "no-store",
  });
  if (!response.ok) return giveUp(`status ${response.status}`);

  const reader = response.body?.getReader();
  let text = "";
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) {
    text += Buffer.from(next.value).toString("latin1");
    if (text.length > MAX_BYTES) return reader?.cancel().then(() => giveUp("too large"));
  }
  return /^[\dA-F]{35}:\d/i.test(text) ? text : giveUp("malformed");
}

function giveUp(reason: string): undefined {
  log("warn", "breach_lookup_failed", { reason });
}
