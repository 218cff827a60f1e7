export { run } from "@/packages/ecp-factor/pack";
