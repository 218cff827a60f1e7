"use client";

import type { Route } from "next";
import { useTranslations } from "next-intl";
import { ConfirmButton, type ConfirmProps } from "@/components/forms/confirm-button";
import { Badge } from "@/components/ui/badge";
import { Actions, Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { TextField, VERBATIM } from "@/components/ui/field";
import { TextLink } from "@/components/ui/text-link";
import { Time } from "@/components/ui/time";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import type { UserSummary } from "@/lib/server/accounts/directory";
import * as actions from "../server/actions";
import { LinkButton } from "./link-button";

const ACTIONS = {
  addRole: actions.addRoleAction,
  removeRole: actions.removeRoleAction,
  enable: actions.enableUserAction,
  signOut: actions.signOutUserAction,
  disable: actions.disableUserAction,
};

interface Props {
  user: UserSummary;
  isSelf: boolean;
  /** For the user's own page, which has more to say and needs no link. */
  details?: Record<string, React.ReactNode>;
}

export function UserCard({ user, isSelf, details }: Props): React.ReactNode {
  const t = useTranslations();
  const { username, state, identities, roles, disabledAt, lastUsedAt } = user;
  const removable = roles.filter((role) => !isSelf || role !== "admin");
  const changeOf = (verb: keyof typeof ACTIONS, role = ""): ConfirmProps => ({
    message: `admin.${verb}`,
    names: { username, role },
    change: (form, password) =>
      unwrap<unknown>(ACTIONS[verb]({ password, username, role: role || textOf(form, "role") })),
  });
  return (
    <Card
      title={
        details ? (
          t("account.title")
        ) : (
          <TextLink href={`/admin/users/${user.id}` as Route} prefetch={false} translate="no">
            {username}
          </TextLink>
        )
      }
      badges={
        <>
          {isSelf && <Badge tone="accent">{t("admin.you")}</Badge>}
          {state !== "active" && (
            <Badge tone={state === "locked" ? "warning" : "danger"}>
              {t(`admin.states.${state}`)}
            </Badge>
          )}
        </>
      }
    >
      <Facts
        facts={{
          ...(identities.length > 0 && {
            [t("admin.identity")]: identities.map(({ authority, id, name }) => (
              <p key={authority}>
                <bdi>{name}</bdi> <code>{id}</code> ({authority})
              </p>
            )),
          }),
          [t("admin.roles")]: roles.join(", ") || t("admin.noRoles"),
          [t("admin.created")]: <Time value={user.createdAt} />,
          [t("admin.lastUsed")]: lastUsedAt ? <Time value={lastUsedAt} /> : t("keys.never"),
          ...details,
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
