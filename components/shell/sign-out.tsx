"use client";

import { useTranslations } from "next-intl";
import { leaveFor, signOut } from "@/lib/browser/sign-in";
import { maySignOut } from "../forms/use-unsaved";
import { Form } from "../ui/form";

export function SignOut(): React.ReactNode {
  const t = useTranslations();
  async function leave(): Promise<void> {
    if (!maySignOut()) return;
    await signOut();
    // Not awaited: the user may choose to stay, for recovery codes that are still on the page.
    void leaveFor("/login");
  }
  return <Form onSubmit={leave} submitLabel={t("navigation.signOut")} variant="secondary" />;
}
