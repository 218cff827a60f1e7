export { default, generateMetadata } from "@/features/signed-actions/components/check-page";
