export { accept as POST } from "@/features/invitations/server/routes";
