import { ECPAuthError } from "../lib/protocol/errors";
import * as outbound from "../lib/server/outbound/fetch-bytes";

export { describeProblem } from "../features/authorities/server/responders";
export type { FetchLimits } from "../lib/server/outbound/fetch-bytes";

export function fetchBytes(
  url: string,
  limits: outbound.FetchLimits,
  init?: RequestInit,
): Promise<Uint8Array> {
  return outbound.fetchBytes(url, limits, init as never).catch(({ message }: Error) => {
    throw new ECPAuthError("revocation_unavailable", message);
  });
}
