export { default as firstMessages } from "@/lib/protocol/english";
