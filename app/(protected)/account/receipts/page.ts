export { default, generateMetadata } from "@/features/signed-actions/components/receipts-page";
