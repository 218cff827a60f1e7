export * from "@/lib/server/keys/keys";
export { usableKeys } from "./usable-keys";
