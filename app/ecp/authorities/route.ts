export { names as GET } from "@/features/authorities/server/routes";
