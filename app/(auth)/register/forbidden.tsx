import type { ReactNode } from "react";
import { DeadEnd } from "@/components/shell/dead-end";

export default function RegistrationClosed(): ReactNode {
  return (
    <DeadEnd title="By invitation only" wayOut={{ href: "/login", label: "Sign in" }}>
      Ask the site&apos;s operator for a link with which to create your account.
    </DeadEnd>
  );
}
