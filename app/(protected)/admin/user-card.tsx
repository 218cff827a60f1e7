"use client";

import type { ReactNode } from "react";
import { ConfirmButton } from "@/components/confirm-button";
import { Badge } from "@/components/ui/badge";
import { Actions, Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { TextField, VERBATIM } from "@/components/ui/field";
import { Time } from "@/components/ui/time";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import type { UserSummary } from "@/lib/server/operator";
import {
  addRoleAction,
  disableUserAction,
  enableUserAction,
  removeRoleAction,
  resetLinkAction,
  signOutUserAction,
} from "./actions";
import { LinkButton } from "./link-button";

export function UserCard({ user, isSelf }: { user: UserSummary; isSelf: boolean }): ReactNode {
  const { username, roles, disabledAt, lastUsedAt } = user;
  const removable = roles.filter((role) => !isSelf || role !== "admin");
  return (
    <Card
      title={username}
      badges={
        <>
          {isSelf && <Badge tone="accent">You</Badge>}
          {disabledAt && <Badge tone="danger">Disabled</Badge>}
        </>
      }
    >
      <Facts
        facts={{
          Roles: roles.join(", ") || "None",
          Created: <Time value={user.createdAt} />,
          "Key last used": lastUsedAt ? <Time value={lastUsedAt} /> : "Never",
        }}
      />
      <Actions>
        <ConfirmButton
          label="Add a role"
          title={`Give ${username} a role`}
          description="It takes effect at once."
          change={(form, password) =>
            unwrap(addRoleAction({ password, username, role: textOf(form, "role") }))
          }
        >
          <TextField label="Role" name="role" autoComplete="off" {...VERBATIM} />
        </ConfirmButton>
        {removable.map((role) => (
          <ConfirmButton
            key={role}
            label={`Remove “${role}”`}
            title={`Take the role “${role}” from ${username}?`}
            change={(_form, password) => unwrap(removeRoleAction({ password, username, role }))}
          />
        ))}
        {!isSelf && <AccessButtons username={username} isDisabled={disabledAt !== null} />}
      </Actions>
    </Card>
  );
}

function AccessButtons(props: { username: string; isDisabled: boolean }): ReactNode {
  const { username } = props;
  if (props.isDisabled) {
    return (
      <ConfirmButton
        label="Enable"
        title={`Let ${username} sign in again?`}
        change={(_form, password) => unwrap(enableUserAction({ password, username }))}
      />
    );
  }
  return (
    <>
      <ConfirmButton
        label="End sign-ins"
        title={`Sign ${username} out everywhere?`}
        change={(_form, password) => unwrap(signOutUserAction({ password, username }))}
      />
      <LinkButton
        label="Reset link"
        title={`Make a reset link for ${username}`}
        description="Whoever opens it owns the account, so be sure of who asks."
        action={resetLinkAction}
        username={username}
      />
      <ConfirmButton
        label="Disable"
        variant="danger"
        title={`Disable ${username}?`}
        description="They are signed out, and cannot sign in until you enable them."
        change={(_form, password) => unwrap(disableUserAction({ password, username }))}
      />
    </>
  );
}
