export { default } from "../(protected)/not-found";
