"use client";

import { useTranslations } from "next-intl";

export function SiteFooter() {
  return <aside className="p-4 text-center text-sm">{useTranslations()("landing.how")}</aside>;
}
