"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { useState, type ReactNode } from "react";
import { OwnProofFields } from "@/components/forms/proof-fields";
import { Dialog } from "@/components/ui/dialog";
import { Form } from "@/components/ui/form";
import { loadPasskeys, usesPasskey } from "@/lib/browser/key-kind";
import { openKey } from "@/lib/browser/open-key";
import { unwrap } from "@/lib/browser/server";
import { signText } from "@/lib/keys/signature";
import type { ActionResult } from "@/lib/protocol/action-result";
import { readActionText, type ActionOutcome, type ActionStep } from "@/lib/protocol/action-text";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { ActionText } from "./action-text";

interface Props {
  /** Made by `signedAction`. If it returns a string, that is shown when it has run. */
  action: (step: ActionStep) => Promise<ActionResult<ActionOutcome<unknown>>>;
  submitLabel: string;
  /** The fields, named like the action's details. */
  children?: ReactNode;
}

interface Review {
  id: string;
  text: string;
  isKept?: boolean;
  settle: (success?: ReactNode) => void;
}

export function SignedActionForm({ action, submitLabel, children }: Props): ReactNode {
  const t = useTranslations();
  const [review, setReview] = useState<Review>();
  const router = useRouter();

  async function prepare(form: FormData): Promise<ReactNode> {
    const pending = await unwrap(action({ input: Object.fromEntries(form) }));
    // A key signs nothing but an action's text, and only one that names this site.
    if (!("text" in pending) || readActionText(pending.text)?.origin !== location.origin) {
      throw new ECPAuthError("cross_origin", phrase("signing.otherSite"));
    }
    return new Promise<ReactNode>((settle) => setReview({ ...pending, settle })).finally(() =>
      setReview(undefined),
    );
  }

  async function sign({ id, text, settle }: Review, form: FormData): Promise<void> {
    const signed = usesPasskey(form)
      ? await (await loadPasskeys()).signTextWithPasskey(text)
      : { signature: await signText((await openKey(form)).privateKey, text) };
    const done = await unwrap(action({ id, ...signed }));
    if (!("receiptId" in done)) throw new ECPAuthError("internal_error");
    router.refresh();
    settle(
      <>
        {typeof done.value === "string" ? done.value : t("signing.done")}{" "}
        <a download href={withBasePath(`/ecp/receipts/${done.receiptId}`)} className="link">
          {t("signing.downloadTheReceipt")}
        </a>
      </>,
    );
  }

  return (
    <>
      <Form onSubmit={prepare} submitLabel={submitLabel}>
        {children}
      </Form>
      <Dialog
        title={t("signing.title")}
        description={t(review?.isKept ? "signing.keptText" : "signing.text")}
        isOpen={review !== undefined}
        onClose={() => review?.settle()}
      >
        {review && (
          <Form
            onSubmit={(form) => sign(review, form)}
            submitLabel={t("signing.sign")}
            advice={{
              nonce_expired: t("signing.expiredAdvice"),
              nonce_not_found: t("signing.usedAdvice"),
            }}
          >
            <ActionText text={review.text} />
            <OwnProofFields to="sign" />
          </Form>
        )}
      </Dialog>
    </>
  );
}
