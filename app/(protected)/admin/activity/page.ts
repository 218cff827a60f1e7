export { default, generateMetadata } from "@/features/admin/components/log-page";
