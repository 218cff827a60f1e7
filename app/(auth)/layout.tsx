import { connection } from "next/server";
import type { ReactNode } from "react";
import { KeyPolicy } from "@/components/enrolment/key-policy";
import { NarrowPage } from "@/components/shell/narrow-page";
import { allowsSelfSigned } from "@/lib/server/trust";

export default async function AuthLayout({ children }: LayoutProps<"/">): Promise<ReactNode> {
  // The build has no settings.
  await connection();
  return (
    <KeyPolicy allowsSelfSigned={allowsSelfSigned()}>
      <NarrowPage>{children}</NarrowPage>
    </KeyPolicy>
  );
}
