import type { ReactNode } from "react";
import { SiteKeyPolicy } from "@/components/enrolment/site-key-policy";
import { NarrowPage } from "@/components/shell/narrow-page";

export default function AuthLayout({ children }: LayoutProps<"/">): ReactNode {
  return (
    <SiteKeyPolicy>
      <NarrowPage>{children}</NarrowPage>
    </SiteKeyPolicy>
  );
}
