export * as voucher from "@/features/authorities/server/voucher";
export { findIssuer } from "@/features/authorities/server/voucher";
