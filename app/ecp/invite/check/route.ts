export { check as POST } from "@/features/invitations/server/routes";
