export { default } from "../(protected)/forbidden";
