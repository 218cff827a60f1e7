import Link from "next/link";
import { getTranslations } from "next-intl/server";
import type { ReactNode } from "react";
import { countRecoveryCodes } from "@/lib/server/recovery/codes";
import type { Session } from "@/lib/server/sign-in/sessions";
import { Alert } from "../ui/alert";

/** An imported account starts with no codes at all. */
export async function LowCodesNotice({ session }: { session: Session }): Promise<ReactNode> {
  const t = await getTranslations();
  const left = await countRecoveryCodes(session);
  if (left > 2) return null;
  return (
    <Alert tone="warning">
      {t("recovery.low", { left })}{" "}
      <Link href="/account/recovery" className="link">
        {t("recovery.renew")}
      </Link>
    </Alert>
  );
}
