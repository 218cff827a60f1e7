export * from "@/features/authorities/server/manage";
export { findAuthorities } from "@/features/authorities/server/standing";
