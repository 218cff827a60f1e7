import { SiteKeyPolicy } from "@/components/enrolment/site-key-policy";
import { NarrowPage } from "@/components/shell/narrow-page";

export default function AuthLayout({ children }: LayoutProps<"/">): React.ReactNode {
  return (
    <SiteKeyPolicy>
      <NarrowPage>{children}</NarrowPage>
    </SiteKeyPolicy>
  );
}
