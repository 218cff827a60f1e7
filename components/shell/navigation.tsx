"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";

const PAGES = {
  "/dashboard": "Dashboard",
  "/account/keys": "Keys",
  "/account/recovery": "Recovery",
  "/account/devices": "Devices",
  "/account/activity": "Activity",
  "/account/receipts": "Receipts",
  "/account": "Account",
  "/key-tools": "Key tools",
};

/** Links for each role. Hiding a link protects nothing: the page's guard does that. */
const ROLE_PAGES = new Map<string, Record<string, string>>([["admin", { "/admin": "Admin" }]]);

export function Navigation({ roles = [] }: { roles?: string[] }): ReactNode {
  const current = usePathname();
  const pages = [PAGES, ...roles.map((role) => ROLE_PAGES.get(role) ?? {})];
  return (
    <nav aria-label="Main" className="grid grid-cols-4 content-start gap-y-1 md:grid-cols-1">
      {pages.flatMap(Object.entries<string>).map(([path, label]) => (
        <Link
          key={path}
          href={path}
          // These pages are rendered for each request, so a prefetch would fetch nothing of use.
          prefetch={false}
          aria-current={path === current ? "page" : undefined}
          className="rounded-lg py-2 text-center text-sm font-medium text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-accent/10 aria-[current]:text-accent md:px-3 md:text-left"
        >
          {label}
        </Link>
      ))}
    </nav>
  );
}
