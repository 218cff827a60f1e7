export { relyingParty as GET } from "@/features/passkeys/server/routes";
