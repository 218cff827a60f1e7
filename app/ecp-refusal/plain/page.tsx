// For a user whom the layout of `(protected)` refuses too.
export { default } from "../../(protected)/ecp-refusal/page";
