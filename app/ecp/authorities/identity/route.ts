export { identity as POST } from "@/features/authorities/server/routes";
