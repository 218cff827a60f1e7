import { ThrottledError } from "@/lib/protocol/errors";

export interface Usage {
  count: number;
  expiresAt: Date;
}

export function checkUsage(usage: Usage, { limit }: { limit: number }, now: Date): void {
  if (usage.count <= limit) return;
  throw new ThrottledError("too_many_requests", usage.expiresAt, now);
}
