import type { ReactNode } from "react";
import { DeadEnd } from "@/components/shell/dead-end";

export default function NotAllowed(): ReactNode {
  return (
    <DeadEnd title="Not allowed" wayOut={{ href: "/dashboard", label: "Go to the dashboard" }}>
      This page needs a role, or a sign-in with an authority&apos;s certificate, that you lack. Ask
      the site&apos;s operator.
    </DeadEnd>
  );
}
