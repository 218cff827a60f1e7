import type { ReactNode } from "react";
import { DeadEnd } from "@/components/shell/dead-end";

export default function NotAllowed(): ReactNode {
  return (
    <DeadEnd title="Not allowed" wayOut={{ href: "/dashboard", label: "Go to the dashboard" }}>
      This page needs a role, a passkey or an authority&apos;s certificate that this sign-in lacks.
      Sign in with that key, or ask the site&apos;s operator.
    </DeadEnd>
  );
}
