export { checkNewPassword } from "@/lib/server/sign-in/passwords";
