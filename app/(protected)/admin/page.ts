export { default, generateMetadata } from "@/features/admin/components/admin-page";
