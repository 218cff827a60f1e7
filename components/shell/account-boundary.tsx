"use client";

import { useTranslations } from "next-intl";
import { useLayoutEffect, useState, type ReactNode } from "react";
import * as page from "@/lib/browser/page-account";
import { otherTabs } from "@/lib/browser/server";
import { stateAccount, type PageAccount } from "@/lib/protocol/page-account";
import { Button, buttonStyle } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { NewTabLink } from "../ui/form";

/** Ties the page to its account, and covers it while the browser is not signed in to that one. */
export function AccountBoundary({ id, username }: PageAccount): ReactNode {
  const t = useTranslations();
  const [staleness, setStaleness] = useState<page.Staleness>();
  const account = stateAccount({ id, username });
  useLayoutEffect(() => watchSignIn(setStaleness, !id || page.hasShownAccount()), [id]);
  // A layout effect comes before any effect of the page's, which could call an action.
  useLayoutEffect(() => page.showAccount(account), [account]);
  const text = <span translate="no">{t("staleTab.text", { username })}</span>;

  return (
    <Dialog
      title={staleness ? t(`staleTab.${staleness}`) : ""}
      description={staleness === "page_outdated" ? t("refusals.page_outdated") : text}
      closeLabel={t("staleTab.stay")}
      isOpen={staleness !== undefined}
      onClose={() => setStaleness(undefined)}
    >
      <NewTabLink code={staleness} className={buttonStyle("primary")} />
      {staleness === "other_account" && (
        <Button variant="primary" onClick={() => location.reload()}>
          {t("staleTab.reload")}
        </Button>
      )}
    </Dialog>
  );
}

function watchSignIn(
  report: (staleness?: page.Staleness) => void,
  looksAtOnce: boolean,
): () => void {
  let asking: AbortController | undefined;
  function look(): void {
    asking?.abort();
    asking = new AbortController();
    // Without an answer the page stays as it is. The server refuses a wrong request anyway.
    page.findStaleness(asking.signal).then(report, () => {});
  }

  const watching = new AbortController();
  const { signal } = watching;
  window.addEventListener("focus", look, { signal });
  window.addEventListener("pageshow", ({ persisted }) => persisted && look(), { signal });
  document.addEventListener("visibilitychange", () => document.hidden || look(), { signal });
  otherTabs().addEventListener("message", look, { signal });
  window.addEventListener(page.OUTDATED, () => report("page_outdated"), { signal });
  if (looksAtOnce) look();
  return () => watching.abort();
}
