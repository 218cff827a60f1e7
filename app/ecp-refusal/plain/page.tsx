// For a user whom the layout of `(protected)` refuses too.
export { default } from "@/features/folder-guards/components/refusal-page";
