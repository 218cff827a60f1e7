export { run } from "@/test/runner/run";
