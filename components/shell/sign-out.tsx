"use client";

import { useTranslations } from "next-intl";
import { leaveFor, signOut } from "@/lib/browser/sign-in";
import { Form } from "../ui/form";

export function SignOut(): React.ReactNode {
  const t = useTranslations();
  return (
    <Form
      onSubmit={() => signOut().then(() => leaveFor("/login"))}
      submitLabel={t("navigation.signOut")}
      variant="secondary"
    />
  );
}
