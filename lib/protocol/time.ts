export const SECONDS_PER_DAY = 86_400;

export function addSeconds(time: Date, seconds: number): Date {
  return new Date(time.getTime() + seconds * 1000);
}

/** False if either time cannot be read, so a guard asks this and refuses on anything else. */
export function isBefore(earlier: Date, later: Date): boolean {
  return earlier instanceof Date && later instanceof Date && earlier < later;
}
