export { default, generateMetadata } from "@/features/invitations/components/invite-page";
