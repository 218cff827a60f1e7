export * from "../lib/server/limits/rate-limit";
export * from "../lib/server/limits/usage";
