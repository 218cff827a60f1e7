"use client";

import { useTranslations } from "next-intl";
import { ConfirmButton, type ConfirmProps } from "@/components/forms/confirm-button";
import { Badge } from "@/components/ui/badge";
import { Actions, Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { TextField, VERBATIM } from "@/components/ui/field";
import { Time } from "@/components/ui/time";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import type { UserSummary } from "@/lib/server/accounts/operator";
import * as actions from "../server/actions";
import { LinkButton } from "./link-button";

const ACTIONS = {
  addRole: actions.addRoleAction,
  removeRole: actions.removeRoleAction,
  enable: actions.enableUserAction,
  signOut: actions.signOutUserAction,
  disable: actions.disableUserAction,
};

type Props = { user: UserSummary; isSelf: boolean };

export function UserCard({ user, isSelf }: Props): React.ReactNode {
  const t = useTranslations();
  const { username, roles, disabledAt, lastUsedAt } = user;
  const removable = roles.filter((role) => !isSelf || role !== "admin");
  const changeOf = (verb: keyof typeof ACTIONS, role = ""): ConfirmProps => ({
    message: `admin.${verb}`,
    names: { username, role },
    change: (form, password) =>
      unwrap<unknown>(ACTIONS[verb]({ password, username, role: role || textOf(form, "role") })),
  });
  return (
    <Card
      title={<span translate="no">{username}</span>}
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
        <ConfirmButton {...changeOf("addRole")}>
          <TextField label={t("admin.role")} name="role" autoComplete="off" {...VERBATIM} />
        </ConfirmButton>
        {removable.map((role) => (
          <ConfirmButton key={role} {...changeOf("removeRole", role)} />
        ))}
        {disabledAt && <ConfirmButton {...changeOf("enable")} />}
        {!disabledAt && !isSelf && (
          <>
            <ConfirmButton {...changeOf("signOut")} />
            <LinkButton
              message="admin.reset"
              action={actions.resetLinkAction}
              username={username}
            />
            <ConfirmButton {...changeOf("disable")} variant="danger" />
          </>
        )}
      </Actions>
    </Card>
  );
}
