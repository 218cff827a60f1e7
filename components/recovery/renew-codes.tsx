"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { unwrap } from "@/lib/browser/server";
import { renewRecoveryCodesAction } from "@/lib/server/actions/account";
import { ConfirmButton } from "../forms/confirm-button";
import { keepAnswer } from "../shell/kept-answer";
import { Actions, Card } from "../ui/card";
import { RecoveryCodes } from "./recovery-codes";

export function RenewCodes({ username, left }: { username: string; left: number }): ReactNode {
  const t = useTranslations();
  const [codes, setCodes] = useState<string[]>();

  async function renew(_form: FormData, password?: string): Promise<void> {
    const codes = await unwrap(renewRecoveryCodesAction({ password }));
    setCodes(codes);
    keepAnswer(<RecoveryCodes username={username} recovery_codes={codes} />);
  }

  return codes ? (
    <Card>
      <RecoveryCodes username={username} recovery_codes={codes} />
    </Card>
  ) : (
    <Card title={t("recovery.left", { left })} description={t("recovery.leftText")}>
      <Actions>
        <ConfirmButton message="recovery.renew" change={renew} isRepeatable />
      </Actions>
    </Card>
  );
}
