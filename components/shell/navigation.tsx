"use client";

import type { Route } from "next";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { useTranslations } from "next-intl";
import { links } from "@/features/links";
import { translate, type Words } from "@/lib/protocol/phrase";
import { navigation } from "@/navigation";

export interface NavigationLink {
  path: string;
  /** Plain text, or a message such as `phrase("notes.title")`. */
  label: Words;
  /** Shows it only to those who have this role. */
  role?: string;
}

export function Navigation({ roles = [] }: { roles?: string[] }): React.ReactNode {
  const t = useTranslations();
  const current = usePathname();
  const isShown = ({ role }: { role?: string }): boolean => !role || roles.includes(role);
  const ownPages = Object.fromEntries(
    navigation.filter(isShown).map(({ path, label }) => [path, translate(label, t)]),
  );
  const featurePages = (isHere: (path: string) => boolean): Record<string, string> =>
    Object.fromEntries(
      Object.values(links)
        .filter((link) => isHere(link.path) && isShown(link))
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
    ...ownPages,
    ...featurePages((path) => !path.startsWith("/account/")),
  };
  // The account's pages stand behind one entry, and show once it is open.
  const all = Object.entries(pages);
  const isAccounts = (path: string): boolean =>
    path.startsWith("/account/") ||
    Object.values(links).some((it) => it.path === path && it.isAccounts);
  const isOpen = current === "/account" || isAccounts(current);
  const link = ([path, label]: [string, string]): React.ReactNode => (
    <Link
      key={path}
      href={path as Route}
      // These pages are rendered for each request, so a prefetch would fetch nothing of use.
      prefetch={false}
      aria-current={path === current ? "page" : undefined}
      className="min-w-1/4 rounded-lg px-1.5 py-2 text-center text-sm font-medium text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-accent/10 aria-[current]:text-accent md:px-3 md:text-left"
    >
      {label}
    </Link>
  );
  return (
    <nav aria-label={t("navigation.main")} className="flex flex-wrap gap-y-1 md:flex-col">
      {all.filter(([path]) => !isAccounts(path) && path !== "/account").map(link)}
      {link(["/account", pages["/account"]])}
      <div className="flex w-full flex-wrap gap-y-1 border-line empty:hidden max-md:border-t max-md:pt-1 md:ml-3 md:w-auto md:flex-col md:border-l md:pl-1">
        {isOpen && all.filter(([path]) => isAccounts(path)).map(link)}
      </div>
    </nav>
  );
}
