"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import { useTranslations } from "next-intl";
import type { ReactNode } from "react";
import { links } from "@/features/links";
import { translate } from "@/lib/protocol/phrase";

export function Navigation({ roles = [] }: { roles?: string[] }): ReactNode {
  const t = useTranslations();
  const current = usePathname();
  const featurePages = (isHere: (path: string) => boolean): Record<string, string> =>
    Object.fromEntries(
      Object.values(links)
        .filter(({ path, role }) => isHere(path) && (!role || roles.includes(role)))
        .map(({ path, label }) => [path, translate({ key: label }, t)]),
    );

  const pages = {
    "/dashboard": t("dashboard.title"),
    "/account/keys": t("keys.title"),
    "/account/recovery": t("navigation.recovery"),
    "/account/devices": t("devices.title"),
    "/account/activity": t("activity.title"),
    ...featurePages((path) => path.startsWith("/account/")),
    "/account": t("account.title"),
    ...featurePages((path) => !path.startsWith("/account/")),
  };
  return (
    <nav aria-label={t("navigation.main")} className="flex flex-wrap gap-y-1 md:flex-col">
      {Object.entries(pages).map(([path, label]) => (
        <Link
          key={path}
          href={path}
          // These pages are rendered for each request, so a prefetch would fetch nothing of use.
          prefetch={false}
          aria-current={path === current ? "page" : undefined}
          className="min-w-1/4 rounded-lg px-1.5 py-2 text-center text-sm font-medium text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-accent/10 aria-[current]:text-accent md:px-3 md:text-left"
        >
          {label}
        </Link>
      ))}
    </nav>
  );
}
