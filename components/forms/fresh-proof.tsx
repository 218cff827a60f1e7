"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { createContext, use, useState, type ReactNode } from "react";
import { textOf } from "@/lib/browser/form-values";
import { prove } from "@/lib/browser/key-kind";
import { unwrap } from "@/lib/browser/server";
import { ECPAuthError, type ErrorCode } from "@/lib/protocol/errors";
import { confirmIdentityAction } from "@/lib/server/actions/fresh-proof";
import { AccountBoundary } from "../shell/account-boundary";
import { Dialog } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { Form } from "../ui/form";
import { TextLink } from "../ui/text-link";
import { PasswordField } from "./fields";
import { OwnProofFields } from "./proof-fields";

const QUESTIONS = [
  "fresh_proof_required",
  "passkey_required",
  "password_required",
  "wrong_password",
] as const satisfies ErrorCode[];

type Question = (typeof QUESTIONS)[number];

const isPasswordAlone = (question?: Question): boolean =>
  question === "password_required" || question === "wrong_password";

/** Gives the password that was typed, or nothing if the user cancels. */
const Ask = createContext<(question: Question) => Promise<string | undefined>>(
  async () => undefined,
);

/**
 * Gives a function that runs a change and then refreshes the page. If the server wants a factor
 * again, it asks for it in place, and runs the change once more with the password.
 */
export function useChange(): (change: (password?: string) => Promise<unknown>) => Promise<void> {
  const ask = use(Ask);
  const router = useRouter();
  return async (change) => {
    let asked: Question | undefined;
    let password: string | undefined;
    for (;;) {
      try {
        await change(password);
        return router.refresh();
      } catch (error) {
        const code = error instanceof ECPAuthError ? error.code : "";
        // A wrong password that was not typed here is for the change's own form to show.
        const isOwn = code === "wrong_password" && !isPasswordAlone(asked);
        if (!QUESTIONS.includes(code as Question) || isOwn) throw error;
        password = await ask((asked = code as Question));
        if (password === undefined) throw error;
      }
    }
  };
}

interface Props {
  username: string;
  /** Saves the page a request, with which it would otherwise learn this. */
  userId?: string;
  children: ReactNode;
}

export function FreshProofProvider(props: Props): ReactNode {
  const t = useTranslations();
  const [waiting, setWaiting] = useState<{ question: Question; answer(password?: string): void }>();

  function settle(password?: string): void {
    waiting?.answer(password);
    setWaiting(undefined);
  }

  async function confirm(form: FormData): Promise<void> {
    const password = textOf(form, "password");
    if (form.has("keyKind"))
      await unwrap(confirmIdentityAction({ password, ...(await prove(form)) }));
    settle(password);
  }

  const recover = <TextLink href="/recover">{t("login.recover")}</TextLink>;

  return (
    <Ask value={(question) => new Promise((answer) => setWaiting({ question, answer }))}>
      <AccountBoundary id={props.userId} username={props.username} />
      {props.children}
      <Dialog
        title={t("freshProof.title")}
        description={waiting && t(`freshProof.${waiting.question}`)}
        isOpen={waiting !== undefined}
        onClose={() => settle()}
      >
        <Form
          onSubmit={confirm}
          submitLabel={t("freshProof.confirm")}
          advice={{ passkey_failed: recover }}
        >
          <Facts facts={{ [t("freshProof.account")]: props.username }} />
          <input hidden readOnly autoComplete="username" value={props.username} />
          <PasswordField />
          {waiting?.question === "fresh_proof_required" && <OwnProofFields to="confirm" />}
          {waiting?.question === "passkey_required" && (
            <input type="hidden" name="keyKind" value="passkey" />
          )}
        </Form>
      </Dialog>
    </Ask>
  );
}
