import { retireLists } from "@/features/authorities/server/lists";
import { database } from "@/lib/server/database";

export { deleteDeadLists } from "@/features/authorities/server/list-entries";
export * from "@/features/authorities/server/lists";

export function dropOtherLists(authority: string, kept: number[], now: Date): Promise<void> {
  return retireLists(database(), { authority, id: { notIn: kept }, createdAt: { lte: now } });
}
