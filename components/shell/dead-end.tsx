import Link from "next/link";
import type { ReactNode } from "react";
import { buttonStyle } from "../ui/button";
import { Actions } from "../ui/card";
import { PageHeading } from "../ui/page-heading";

interface Props {
  title: string;
  wayOut: { href: string; label: string };
  children: ReactNode;
}

/** Says why a page is not shown, and leads on. */
export function DeadEnd({ title, wayOut, children }: Props): ReactNode {
  return (
    <>
      <PageHeading title={title}>{children}</PageHeading>
      <Actions>
        <Link href={wayOut.href} className={buttonStyle("primary")}>
          {wayOut.label}
        </Link>
      </Actions>
    </>
  );
}
