import type { ReactNode } from "react";
import * as guards from "@/lib/server/guards";

export default async function Template({ children }: { children: ReactNode }) {
  await guards.requireSession({ identity: true });
  return children;
}
