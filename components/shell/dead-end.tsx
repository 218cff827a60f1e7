"use client";

import { useTranslations } from "next-intl";
import { withBasePath } from "@/lib/protocol/base-path";
import { buttonStyle } from "../ui/button";
import { Actions } from "../ui/card";
import { PageHeading } from "../ui/page-heading";

interface Props {
  title: string;
  /** The dashboard, unless it says otherwise. */
  wayOut?: { href: string; label: string };
  children: React.ReactNode;
}

/**
 * Says why a page is not shown, and leads on. Next.js renders several of these with every page, in
 * case, which costs the server less for a client component. Its link loads the next page afresh.
 */
export function DeadEnd({ title, wayOut, children }: Props): React.ReactNode {
  const t = useTranslations();
  const { href, label } = wayOut ?? { href: "/dashboard", label: t("pages.toDashboard") };
  return (
    <>
      <PageHeading title={title}>{children}</PageHeading>
      <Actions>
        <a href={withBasePath(href)} className={buttonStyle("primary")}>
          {label}
        </a>
      </Actions>
    </>
  );
}
