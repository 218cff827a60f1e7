export * from "@/features/authorities/pki/revocation-list";
export type { EntryStatus } from "@/features/authorities/pki/revocation-status";
