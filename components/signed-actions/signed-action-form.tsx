"use client";

import { useRouter } from "next/navigation";
import { useState, type ReactNode } from "react";
import { loadPasskeys, usesPasskey } from "@/lib/browser/key-kind";
import { openKey } from "@/lib/browser/open-key";
import { unwrap } from "@/lib/browser/server";
import { signText } from "@/lib/keys/signature";
import type { ActionResult } from "@/lib/protocol/action-result";
import { readActionText, type ActionOutcome, type ActionStep } from "@/lib/protocol/action-text";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError } from "@/lib/protocol/errors";
import { ProofFields } from "../proof-fields";
import { Dialog } from "../ui/dialog";
import { Form } from "../ui/form";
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

const ADVICE = {
  nonce_expired: "Cancel, and submit the form once more.",
  nonce_not_found: "But look at your receipts first: an earlier try may have gone through.",
};

export function SignedActionForm({ action, submitLabel, children }: Props): ReactNode {
  const [review, setReview] = useState<Review>();
  const router = useRouter();

  async function prepare(form: FormData): Promise<ReactNode> {
    const pending = await unwrap(action({ input: Object.fromEntries(form) }));
    // A key signs nothing but an action's text, and only one that names this site.
    if (!("text" in pending) || readActionText(pending.text)?.origin !== location.origin) {
      throw new ECPAuthError("cross_origin", "The text to sign does not name this site.");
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
        {typeof done.value === "string" ? done.value : "Signed and done."}{" "}
        <a download href={withBasePath(`/ecp/receipts/${done.receiptId}`)} className="link">
          Download the receipt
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
        title="Read, then sign"
        description={`Your key signs exactly this text.${review?.isKept ? " The site keeps the receipt, even if you delete your account." : ""}`}
        isOpen={review !== undefined}
        onClose={() => review?.settle()}
      >
        {review && (
          <Form
            onSubmit={(form) => sign(review, form)}
            submitLabel="Sign"
            busyLabel="Opening your key…"
            advice={ADVICE}
          >
            <ActionText text={review.text} />
            <ProofFields />
          </Form>
        )}
      </Dialog>
    </>
  );
}
