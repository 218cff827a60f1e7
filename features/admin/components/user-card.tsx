"use client";

import { useTranslations } from "next-intl";
import { ConfirmButton } from "@/components/forms/confirm-button";
import { Badge } from "@/components/ui/badge";
import { Actions, Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { TextField, VERBATIM } from "@/components/ui/field";
import { Name, Named } from "@/components/ui/named";
import { Time } from "@/components/ui/time";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import type { UserSummary } from "@/lib/server/accounts/operator";
import * as actions from "../server/actions";
import { LinkButton } from "./link-button";

type Props = { user: UserSummary; isSelf: boolean };

export function UserCard({ user, isSelf }: Props): React.ReactNode {
  const t = useTranslations();
  const { username, roles, disabledAt, lastUsedAt } = user;
  const removable = roles.filter((role) => !isSelf || role !== "admin");
  return (
    <Card
      title={<Name>{username}</Name>}
      badges={
        <>
          {isSelf && <Badge tone="accent">{t("admin.you")}</Badge>}
          {disabledAt && <Badge tone="danger">{t("admin.disabled")}</Badge>}
        </>
      }
    >
      <Facts
        facts={{
          [t("admin.roles")]: roles.join(", ") || t("admin.noRoles"),
          [t("admin.created")]: <Time value={user.createdAt} />,
          [t("admin.lastUsed")]: lastUsedAt ? <Time value={lastUsedAt} /> : t("keys.never"),
        }}
      />
      <Actions>
        <ConfirmButton
          label={t("admin.addRole")}
          title={<Named message="admin.addRoleTitle" names={{ username }} />}
          description={t("admin.addRoleText")}
          change={(form, password) =>
            unwrap(actions.addRoleAction({ password, username, role: textOf(form, "role") }))
          }
        >
          <TextField label={t("admin.role")} name="role" autoComplete="off" {...VERBATIM} />
        </ConfirmButton>
        {removable.map((role) => (
          <ConfirmButton
            key={role}
            label={t("admin.removeRole", { role })}
            title={<Named message="admin.removeRoleTitle" names={{ role, username }} />}
            change={(_form, password) =>
              unwrap(actions.removeRoleAction({ password, username, role }))
            }
          />
        ))}
        {!isSelf && <AccessButtons username={username} isDisabled={disabledAt !== null} />}
      </Actions>
    </Card>
  );
}

function AccessButtons(props: { username: string; isDisabled: boolean }): React.ReactNode {
  const t = useTranslations();
  const { username } = props;
  if (props.isDisabled) {
    return (
      <ConfirmButton
        label={t("admin.enable")}
        title={<Named message="admin.enableTitle" names={{ username }} />}
        change={(_form, password) => unwrap(actions.enableUserAction({ password, username }))}
      />
    );
  }
  return (
    <>
      <ConfirmButton
        label={t("admin.signOut")}
        title={<Named message="admin.signOutTitle" names={{ username }} />}
        change={(_form, password) => unwrap(actions.signOutUserAction({ password, username }))}
      />
      <LinkButton
        label={t("admin.reset")}
        title={<Named message="admin.resetTitle" names={{ username }} />}
        description={t("admin.resetText")}
        action={actions.resetLinkAction}
        username={username}
      />
      <ConfirmButton
        label={t("admin.disable")}
        variant="danger"
        title={<Named message="admin.disableTitle" names={{ username }} />}
        description={t("admin.disableText")}
        change={(_form, password) => unwrap(actions.disableUserAction({ password, username }))}
      />
    </>
  );
}
