// The packed types have the list of codes in this place.
export type { ErrorCode } from "@/lib/protocol/errors";
