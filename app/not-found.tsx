import type { Metadata } from "next";
import type { ReactNode } from "react";
import { DeadEnd } from "@/components/shell/dead-end";
import { NarrowPage } from "@/components/shell/narrow-page";

export const metadata: Metadata = { title: "Page not found" };

export default function NotFoundPage(): ReactNode {
  return (
    <NarrowPage>
      <DeadEnd title="Page not found" wayOut={{ href: "/", label: "Go to the start page" }}>
        The address is mistyped, or the page has moved.
      </DeadEnd>
    </NarrowPage>
  );
}
