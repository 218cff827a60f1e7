import { forbidden } from "next/navigation";
import { requireSession } from "@/lib/server/guards";

/** `proxy.ts` shows this in place of a page whose guard would refuse. */
export default async function NotAllowedPage(): Promise<never> {
  await requireSession();
  forbidden();
}
