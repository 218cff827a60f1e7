import type { Metadata } from "next";
import type { ReactNode } from "react";
import { buttonStyle } from "@/components/ui/button";
import { Actions } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { withBasePath } from "@/lib/protocol/base-path";
import { returnPath } from "@/lib/protocol/return-path";

export const metadata: Metadata = { title: "Briefly unavailable" };

export default async function UnavailablePage(
  props: PageProps<"/unavailable">,
): Promise<ReactNode> {
  const next = returnPath((await props.searchParams).next);
  return (
    <>
      <PageHeading title="Briefly unavailable">
        The service cannot reach its database. You have not been signed out.
      </PageHeading>
      <Actions>
        <a href={withBasePath(next)} className={buttonStyle("primary")}>
          Try again
        </a>
      </Actions>
    </>
  );
}
