import type { ReactNode } from "react";
import { DeadEnd } from "@/components/shell/dead-end";

export default function NotAllowed(): ReactNode {
  return (
    <DeadEnd title="Not allowed" wayOut={{ href: "/dashboard", label: "Go to the dashboard" }}>
      Your account lacks the role that this page needs. The site&apos;s operator can give it.
    </DeadEnd>
  );
}
