export { default } from "@/features/folder-guards/components/refusal-page";
