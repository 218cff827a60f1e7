import type { Metadata } from "next";
import Link from "next/link";
import type { ReactNode } from "react";
import { KeyTools } from "@/components/key-tools/key-tools";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";

export const metadata: Metadata = { title: "Key tools" };

export default function KeyToolsPage(): ReactNode {
  return (
    <>
      <PageHeading title="Key tools">
        These work inside your browser: no file or passphrase leaves it. A new passphrase or a .p12
        keeps the same key, so your account needs no change.
      </PageHeading>
      <Card>
        <KeyTools />
      </Card>
      <Link href="/dashboard" prefetch={false} className="self-center link text-sm">
        Go to the dashboard
      </Link>
    </>
  );
}
