import "server-only";
import { featureTables } from "@/features/server";

/** A removed feature's tables stay, with their rows. */
export function isInUse(table: string): boolean {
  return Object.values(featureTables).some((tables) => tables.includes(table));
}
