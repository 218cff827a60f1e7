export { own as GET } from "@/features/passkeys/server/routes";
