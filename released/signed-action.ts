export * from "@/features/signed-actions/server/signed-action";
