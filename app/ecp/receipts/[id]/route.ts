export { download as GET } from "@/features/signed-actions/server/routes";
