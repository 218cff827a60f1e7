export { deleteDeadLists } from "@/features/authorities/server/list-entries";
export * from "@/features/authorities/server/lists";
