export const SECONDS_PER_DAY = 86_400;

export function addSeconds(time: Date, seconds: number): Date {
  return new Date(time.getTime() + seconds * 1000);
}

/** False if either time cannot be read, so a guard asks this and refuses on anything else. */
export function isBefore(earlier: Date, later: Date): boolean {
  return earlier instanceof Date && later instanceof Date && earlier < later;
}

/** A certificate's dates are in whole seconds, and it is valid all through its last. */
export function wholeSecond(time: Date): Date {
  return new Date(Math.floor(time.getTime() / 1000) * 1000);
}

/** Both ends belong to the window (RFC 5280, 4.1.2.5). An Invalid Date is in none. */
export function isValidAt(window: { notBefore: Date; notAfter: Date }, now: Date): boolean {
  return window.notBefore <= now && wholeSecond(now) <= window.notAfter;
}

/** It starts five minutes early, since another instance's clock may be a little behind. */
export function certificateWindow(now: Date, days: number): { notBefore: Date; notAfter: Date } {
  return { notBefore: addSeconds(now, -5 * 60), notAfter: addSeconds(now, days * SECONDS_PER_DAY) };
}
