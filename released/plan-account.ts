export * from "@/features/django/server/plan-account";
export { UNUSABLE_HASH } from "@/lib/server/sign-in/passwords";
