export { default, generateMetadata } from "@/features/key-tools/components/key-tools-page";
