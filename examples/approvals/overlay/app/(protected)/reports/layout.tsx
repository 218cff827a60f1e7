import type { ReactNode } from "react";
import { requireSession } from "@/lib/server/guards";

export default async function ReportsLayout({ children }: { children: ReactNode }) {
  await requireSession({ role: "approver" });
  return <section title="CONFIDENTIAL reports">{children}</section>;
}
