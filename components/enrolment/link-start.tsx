"use client";

import { useTranslations } from "next-intl";
import { useEffect, useState, type ReactNode } from "react";
import { postJson } from "@/lib/browser/server";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { Alert } from "../ui/alert";
import { Form } from "../ui/form";
import { TextLink } from "../ui/text-link";

export interface CheckedLink {
  username: string;
  /** For a reset: the authority whose certificate the account has. */
  authority?: string;
}

/** The token after the address's #. Another link in this tab changes only that, so it reloads. */
export function useLinkToken(): string {
  const [token] = useState(() => globalThis.location?.hash.slice(1) ?? "");
  useEffect(() => {
    function follow(): void {
      // The link that skips to the content also changes it.
      if (document.getElementById(location.hash.slice(1)))
        history.replaceState(null, "", `#${token}`);
      else location.reload();
    }
    window.addEventListener("hashchange", follow);
    return () => window.removeEventListener("hashchange", follow);
  }, [token]);
  return token;
}

async function checkLink(route: string, token: string): Promise<CheckedLink> {
  if (!token) throw new ECPAuthError("invalid_request", phrase("enrolment.wholeLink"));
  return postJson(`${route}check/`, { token });
}

type Props = { route: string; token: string; onStart: (link: CheckedLink) => void };

/** Says at once whose link it is, or that it is dead. */
export function LinkStart({ route, token, onStart }: Props): ReactNode {
  const t = useTranslations();
  const [found, setFound] = useState<CheckedLink | Error>();
  const [isPressed, setPressed] = useState(false);
  useEffect(() => void checkLink(route, token).then(setFound, setFound), [route, token]);

  async function start(): Promise<void> {
    setPressed(true);
    onStart(await checkLink(route, token));
  }

  const signIn = <TextLink href="/login">{t("enrolment.usedIt")}</TextLink>;
  const advice = { reset_link_invalid: signIn, invitation_invalid: signIn };
  const isDead = found instanceof ECPAuthError && found.status < 429;
  return (
    <Form onSubmit={start} submitLabel={t("enrolment.start")} advice={advice}>
      {isDead && !isPressed && (
        <Alert tone="danger">
          {found.translated(t).error} {found.code in advice && signIn}
        </Alert>
      )}
      {found && !(found instanceof Error) && (
        <p translate="no" className="text-sm">
          {t("enrolment.linkFor", { username: found.username })}
        </p>
      )}
    </Form>
  );
}
