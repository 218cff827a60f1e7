// Without this file, Next.js sends its own large page along with every other.
export { default } from "./forbidden";
