export { first as POST } from "@/features/passkeys/server/routes";
