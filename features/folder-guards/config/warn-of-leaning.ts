import type { Fault } from "../../../lib/config/check-guards";
import { describeFaults } from "../../../lib/config/check-source";

let warned = "";

export function warnOfLeaning(leaning: Fault[]): void {
  const list = describeFaults(leaning);
  if (list && list !== warned) {
    console.warn(
      `⚠ These files lean on their folder's guard, so proxy.ts screens each request (see features/folder-guards/README.md):${list}`,
    );
  }
  warned = list;
}
