import { subscribe } from "node:diagnostics_channel";
import type { IncomingMessage } from "node:http";
import { setFlagsFromString } from "node:v8";
import { settings, SettingsError } from "./settings";

export function startUp(): void {
  checkSettings();
  // Vercel overwrites X-Forwarded-For itself, and there the socket's peer is not the client.
  if (!process.env.VERCEL) subscribe("http.server.request.start", completeHeaders);
  // Only with the import right under this test does a build leave the module out.
  if (process.env.NODE_ENV === "development")
    void import("./http/check-in-development").then((it) => it.stopAtUnguardedFiles());
  // On a large machine, V8 lets the heap grow fourfold before it collects. This sets no limit.
  else setFlagsFromString("--heap-growing-percent=50");
}

/** A wrong setting stops the start, not somebody's first sign-in. */
function checkSettings(): void {
  try {
    settings();
  } catch (error) {
    if (!(error instanceof SettingsError) || process.env.VERCEL) throw error;
    const script = process.env.NODE_ENV === "development" ? "npm run dev" : "npm start";
    const advice = `Or use \`${script}\`, which supplies a database and a secret if none is set.`;
    throw new SettingsError([...error.problems, advice]);
  }
}

function completeHeaders(message: unknown): void {
  const { headers, socket } = (message as { request: IncomingMessage }).request;
  // `next start` keeps a client's own X-Forwarded-For, and a handler cannot see the socket.
  const hops = [headers["x-forwarded-for"], socket.remoteAddress ?? "unknown"];
  headers["x-forwarded-for"] = hops.filter(Boolean).join(", ");
  // Where no proxy names a port, Next.js would put its own.
  headers["x-forwarded-port"] ??= "";
}
