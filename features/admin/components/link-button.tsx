"use client";

import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { UsernameField } from "@/components/forms/fields";
import { useChange } from "@/components/forms/fresh-proof";
import { Alert } from "@/components/ui/alert";
import { Button } from "@/components/ui/button";
import { DialogButton, type OpenerProps } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/field";
import { Form } from "@/components/ui/form";
import { Time } from "@/components/ui/time";
import { textOf } from "@/lib/browser/form-values";
import { unwrap } from "@/lib/browser/server";
import type { ActionResult } from "@/lib/protocol/action-result";
import type { IssuedLink } from "../server/actions";

interface Props {
  action: (input: { username: string; password?: string }) => Promise<ActionResult<IssuedLink>>;
  /** Asked for, if not given. */
  username?: string;
}

/** A button whose dialog makes a one-time link, and shows it until it is closed. */
export function LinkButton({ action, username, ...dialog }: Props & OpenerProps): ReactNode {
  const t = useTranslations();
  return (
    <DialogButton closeLabel={t("admin.close")} names={{ username: username ?? "" }} {...dialog}>
      {() => <LinkForm action={action} username={username} />}
    </DialogButton>
  );
}

function LinkForm({ action, username }: Props): ReactNode {
  const t = useTranslations();
  const run = useChange();
  const [link, setLink] = useState<IssuedLink>();
  const [isCopied, setCopied] = useState(false);

  async function issue(form: FormData, password?: string): Promise<void> {
    setLink(await unwrap(action({ username: username ?? textOf(form, "username"), password })));
  }

  if (!link) {
    return (
      <Form
        onSubmit={(form) => run((password) => issue(form, password))}
        submitLabel={t("admin.makeLink")}
      >
        {!username && <UsernameField autoComplete="off" />}
      </Form>
    );
  }
  return (
    <div className="flex flex-col gap-4">
      {link.shutOutBy?.map((authority) => (
        <Alert key={authority} tone="warning">
          {t("admin.shutOut", { authority })}
        </Alert>
      ))}
      <TextField
        label={t("admin.link")}
        value={link.url}
        readOnly
        autoFocus
        onFocus={({ target }) => target.select()}
        hint={t.rich("admin.linkHint", { time: () => <Time value={link.expiresAt} /> })}
      />
      <Button
        variant="primary"
        onClick={() => navigator.clipboard.writeText(link.url).then(() => setCopied(true))}
      >
        {isCopied ? t("admin.copied") : t("admin.copy")}
      </Button>
    </div>
  );
}
