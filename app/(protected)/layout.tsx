import type { ReactNode } from "react";
import { AccountNotices } from "@/components/account/account-notices";
import { FreshProofProvider } from "@/components/forms/fresh-proof";
import { Navigation } from "@/components/shell/navigation";
import { SignOut } from "@/components/shell/sign-out";
import { SiteHeader } from "@/components/shell/site-header";
import { WeakKeyNotice } from "@/features/key-tools/components/weak-key-notice";
import { requireSession } from "@/lib/server/guards";

export default async function ProtectedLayout({ children }: LayoutProps<"/">): Promise<ReactNode> {
  const session = await requireSession();
  const { id, username } = session.user;
  return (
    <FreshProofProvider username={username} userId={id}>
      <SiteHeader>
        <span translate="no" className="truncate text-muted max-sm:hidden">
          {username}
        </span>
        <SignOut />
      </SiteHeader>
      <div className="mx-auto grid max-w-5xl gap-6 px-4 py-4 md:grid-cols-[11rem_1fr] md:gap-10 md:py-10">
        <Navigation roles={session.roles} />
        <main id="main" className="flex min-w-0 flex-col gap-5 pb-8">
          <AccountNotices session={session} />
          <WeakKeyNotice />
          {children}
        </main>
      </div>
    </FreshProofProvider>
  );
}
