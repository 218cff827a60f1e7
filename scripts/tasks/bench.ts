export { run } from "../bench/run";
