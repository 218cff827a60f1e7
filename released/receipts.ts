export * from "@/features/signed-actions/server/receipts";
export { listKeptActions } from "@/lib/server/accounts/account";
