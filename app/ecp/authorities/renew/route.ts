export { renew as POST } from "@/features/authorities/server/routes";
