"use client";

import { useState, type ReactNode } from "react";
import { unwrap } from "@/lib/browser/server";
import { renewRecoveryCodesAction } from "@/lib/server/actions/recovery-codes";
import { ConfirmButton } from "../confirm-button";
import { Actions, Card } from "../ui/card";
import { RecoveryCodes } from "./recovery-codes";

export function RenewCodes({ username, left }: { username: string; left: number }): ReactNode {
  const [codes, setCodes] = useState<string[]>();
  return codes ? (
    <Card>
      <RecoveryCodes username={username} recovery_codes={codes} />
    </Card>
  ) : (
    <Card
      title={`${left} unused ${left === 1 ? "code" : "codes"}`}
      description="Only their hashes are stored, so they cannot be shown again. Make new ones if yours are lost, running out, or may have been seen."
    >
      <Actions>
        <ConfirmButton
          label="Make new codes"
          title="Replace your recovery codes?"
          description="The codes that you have now will stop working."
          change={async (_form, password) =>
            setCodes(await unwrap(renewRecoveryCodesAction({ password })))
          }
        />
      </Actions>
    </Card>
  );
}
