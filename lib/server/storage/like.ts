import "server-only";

/** For LIKE, and for Prisma's `contains` and `mode: "insensitive"`, which pass its wildcards on. */
export function escapeLike(text: string): string {
  return text.replace(/[\\%_]/g, "\\$&");
}
