export { run } from "../runner/run";
