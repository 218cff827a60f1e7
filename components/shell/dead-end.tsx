import type { ReactNode } from "react";
import { withBasePath } from "@/lib/protocol/base-path";
import { buttonStyle } from "../ui/button";
import { Actions } from "../ui/card";
import { PageHeading } from "../ui/page-heading";

interface Props {
  title: string;
  wayOut: { href: string; label: string };
  children: ReactNode;
}

/** Says why a page is not shown, and leads on. Every page loads it, so it does without `next/link`. */
export function DeadEnd({ title, wayOut, children }: Props): ReactNode {
  return (
    <>
      <PageHeading title={title}>{children}</PageHeading>
      <Actions>
        <a href={withBasePath(wayOut.href)} className={buttonStyle("primary")}>
          {wayOut.label}
        </a>
      </Actions>
    </>
  );
}
