export { readAppAnew } from "@/features/folder-guards/server/http/app-in-development";
export { stopAtUnguardedFiles } from "@/lib/server/http/check-in-development";
