import "server-only";

type Fields = Record<string, string | number | undefined>;

/** One JSON line per event. JSON escapes line breaks, so users' text cannot forge a line. */
export function log(level: "info" | "warn" | "error", event: string, fields: Fields = {}): void {
  const line = JSON.stringify({ time: new Date().toISOString(), level, event, ...fields });
  console[level](line.replace(/[\u007f-\u009f\u2028\u2029]/g, "\ufffd"));
}

/**
 * Logs where an error arose. Its message can quote a query's values or a request, so outside
 * development it is left out unless the caller knows that those hold no secret.
 */
export function logError(event: string, error: unknown, showsMessage = false): void {
  const isShown = showsMessage || process.env.NODE_ENV === "development";
  const message = isShown && typeof error === "string" ? error : undefined;
  if (!(error instanceof Error)) return log("error", event, { message });
  log("error", event, {
    name: error.name,
    code: "code" in error ? String(error.code) : undefined,
    message: isShown ? error.message : undefined,
    stack: framesOf(error)
      .map((frame) => frame.trim())
      .join(" < "),
  });
}

/** An error's name and stack, and nothing that could hold a secret. */
export function withoutMessage(error: unknown): Error {
  const bare = new Error("The message is withheld, as it could quote a secret.");
  if (!(error instanceof Error)) return bare;
  const stack = [`${error.name}: ${bare.message}`, ...framesOf(error)].join("\n");
  return Object.assign(bare, { name: error.name, stack });
}

function framesOf(error: Error): string[] {
  return error.stack?.replace(error.message, "").match(/^ +at .*/gm) ?? [];
}
