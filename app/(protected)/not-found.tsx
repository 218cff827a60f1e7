import type { ReactNode } from "react";
import { DeadEnd } from "@/components/shell/dead-end";

export default function NotFound(): ReactNode {
  return (
    <DeadEnd title="Page not found" wayOut={{ href: "/dashboard", label: "Go to the dashboard" }}>
      The address is mistyped, or what it named is gone.
    </DeadEnd>
  );
}
