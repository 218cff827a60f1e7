import type { Metadata } from "next";
import type { ReactNode } from "react";
import { LinkEnrolment } from "@/components/link-enrolment";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";

export const metadata: Metadata = { title: "Accept your invitation" };

export default function InvitePage(): ReactNode {
  return (
    <>
      <PageHeading title="Accept your invitation">
        You choose a password, and keep a key file. Signing in takes both.
      </PageHeading>
      <Card>
        <LinkEnrolment route="/ecp/invite/" submitLabel="Create account" />
      </Card>
    </>
  );
}
