export { default, generateMetadata } from "@/features/admin/components/user-page";
