export const SECONDS_PER_DAY = 86_400;

export function addSeconds(time: Date, seconds: number): Date {
  return new Date(time.getTime() + seconds * 1000);
}

/** False if either time cannot be read, so a guard asks this and refuses on anything else. */
export function isBefore(earlier: Date, later: Date): boolean {
  return earlier instanceof Date && later instanceof Date && earlier < later;
}

/** It starts five minutes early, since another instance's clock may be a little behind. */
export function certificateWindow(now: Date, days: number): { notBefore: Date; notAfter: Date } {
  return { notBefore: addSeconds(now, -5 * 60), notAfter: addSeconds(now, days * SECONDS_PER_DAY) };
}
