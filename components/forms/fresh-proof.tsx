"use client";

import { useRouter } from "next/navigation";
import { useTranslations } from "next-intl";
import { createContext, use, useState, type ReactNode } from "react";
import { textOf } from "@/lib/browser/form-values";
import { prove } from "@/lib/browser/key-kind";
import { getJson, unwrap } from "@/lib/browser/server";
import { sendCredentials } from "@/lib/browser/sign-in";
import { withBasePath } from "@/lib/protocol/base-path";
import { ECPAuthError, hasCode, type ErrorCode } from "@/lib/protocol/errors";
import { phrase } from "@/lib/protocol/phrase";
import { confirmIdentityAction } from "@/lib/server/actions/fresh-proof";
import { AccountBoundary } from "../shell/account-boundary";
import { keepAnswer } from "../shell/kept-answer";
import { Dialog } from "../ui/dialog";
import { Facts } from "../ui/facts";
import { Form } from "../ui/form";
import { TextLink } from "../ui/text-link";
import { PasswordField } from "./fields";
import { OwnProofFields, ProofFields } from "./proof-fields";

const QUESTIONS = [
  "fresh_proof_required",
  "passkey_required",
  "password_required",
  "wrong_password",
] as const satisfies ErrorCode[];

type Question = (typeof QUESTIONS)[number] | "answer_lost";

const isPasswordAlone = (question?: Question): boolean =>
  question === "password_required" || question === "wrong_password";

/** Gives the password that was typed, or nothing if the user cancels. */
const Ask = createContext<(question: Question) => Promise<string | undefined>>(
  async () => undefined,
);

type Run = (
  change: (password?: string) => Promise<unknown>,
  /** `isRepeatable` says that a second run does no harm, where it is unknown how the first ended. */
  options?: { isRepeatable?: boolean },
) => Promise<void>;

/**
 * Gives a function that runs a change and then refreshes the page. If the server wants a factor
 * again, it asks for it in place, and runs the change once more with the password.
 */
export function useChange(): Run {
  const ask = use(Ask);
  const router = useRouter();
  return async (change, { isRepeatable = false } = {}) => {
    let asked: Question | undefined;
    let password: string | undefined;
    keepAnswer(null);
    for (;;) {
      try {
        await change(password);
        return router.refresh();
      } catch (error) {
        asked = await chooseQuestion(error, asked);
        password = asked && (await ask(asked));
        if (password === undefined) throw withDoubt(error);
        if (asked === "answer_lost" && !isRepeatable) {
          router.refresh();
          throw withDoubt(error);
        }
      }
    }
  };
}

async function chooseQuestion(error: unknown, asked?: Question): Promise<Question | undefined> {
  // The answer that was lost may have held the session's new cookie.
  if (hasCode(error, "server_unreachable")) {
    const account = await getJson("/ecp/account/").catch(() => undefined);
    return account === null ? "answer_lost" : undefined;
  }
  // A wrong password that was not typed here is for the change's own form to show.
  if (hasCode(error, "wrong_password") && !isPasswordAlone(asked)) return undefined;
  return QUESTIONS.find((code) => hasCode(error, code));
}

function withDoubt(error: unknown): unknown {
  if (!hasCode(error, "server_unreachable")) return error;
  return new ECPAuthError(error.code, [error.words, phrase("reasons.mayHaveChanged")]);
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
    if (waiting?.question === "answer_lost") {
      await sendCredentials({ username: props.username, password }, prove(form));
    } else if (form.has("keyKind")) {
      await unwrap(confirmIdentityAction({ password, ...(await prove(form)) }));
    }
    settle(password);
  }

  const recover = <TextLink href="/recover">{t("login.recover")}</TextLink>;
  const renew = (
    <a href={withBasePath("/account/keys")} className="link">
      {t("keys.renewIt")}
    </a>
  );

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
          advice={{ passkey_failed: recover, certificate_expired: renew }}
        >
          <Facts facts={{ [t("freshProof.account")]: props.username }} />
          <input hidden readOnly autoComplete="username" value={props.username} />
          <PasswordField />
          {waiting?.question === "fresh_proof_required" && <OwnProofFields to="confirm" />}
          {waiting?.question === "answer_lost" && <ProofFields />}
          {waiting?.question === "passkey_required" && (
            <input type="hidden" name="keyKind" value="passkey" />
          )}
        </Form>
      </Dialog>
    </Ask>
  );
}
