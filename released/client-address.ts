export * from "../lib/server/http/client-address";
export { networkOf } from "../lib/server/limits/usage";
