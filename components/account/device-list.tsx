"use client";

import { useTranslations } from "next-intl";
import { unwrap } from "@/lib/browser/server";
import { term, translate } from "@/lib/protocol/phrase";
import type { Device } from "@/lib/server/accounts/devices";
import { endOtherSessionsAction, endSessionAction } from "@/lib/server/actions/account";
import { ConfirmButton } from "../forms/confirm-button";
import { Badge } from "../ui/badge";
import { Actions, Card } from "../ui/card";
import { Facts } from "../ui/facts";
import { Time } from "../ui/time";
import { describeBrowser } from "./describe-browser";

export function DeviceList(props: { devices: Device[]; currentId: string }): React.ReactNode {
  const t = useTranslations();
  return (
    <>
      {props.devices.map(({ id, userAgent, address, key, createdAt, lastSeenAt }) => (
        <Card
          key={id}
          title={describeBrowser(userAgent, t)}
          badges={id === props.currentId && <Badge tone="accent">{t("devices.current")}</Badge>}
        >
          <Facts
            facts={{
              [t("devices.address")]: address,
              [t("devices.key")]: translate(term(key.name, "keyNames"), t),
              [t("devices.signedIn")]: <Time value={createdAt} />,
              [t("devices.lastUsed")]: <Time value={lastSeenAt} />,
            }}
          />
          {id !== props.currentId && (
            <Actions>
              <ConfirmButton
                message="devices.end"
                names={{ device: describeBrowser(userAgent, t) }}
                change={() => unwrap(endSessionAction({ id }))}
              />
            </Actions>
          )}
        </Card>
      ))}
      {props.devices.length > 1 && (
        <Actions>
          <ConfirmButton
            message="devices.endOthers"
            change={() => unwrap(endOtherSessionsAction())}
          />
        </Actions>
      )}
    </>
  );
}
