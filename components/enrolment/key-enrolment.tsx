"use client";

import { useTranslations } from "next-intl";
import { use, useRef, useState, type ReactNode } from "react";
import { flushSync } from "react-dom";
import { chooseCertificate, makeCertificate } from "@/lib/browser/certificates";
import { textOf } from "@/lib/browser/form-values";
import { inWorker } from "@/lib/browser/in-worker";
import { loadPasskeys, OFFERS_PASSKEYS, usesPasskey } from "@/lib/browser/key-kind";
import { openKey, proveKey } from "@/lib/browser/open-key";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import type { AnyEnrolment } from "@/lib/protocol/schemas";
import { checkNewPassphrase, requireOtherSecret } from "@/lib/protocol/secret-strength";
import { NewPassphraseField, OwnKeyFields } from "../forms/fields";
import { rememberKind } from "../forms/proof-fields";
import { useCatchUp } from "../forms/use-catch-up";
import { Alert } from "../ui/alert";
import { Choice } from "../ui/choice";
import { Form } from "../ui/form";
import { PasskeyRequired, SelfSignedAllowed } from "./key-policy";
import { SaveKeyStep } from "./save-key-step";

type Source = "new" | "own" | "passkey";
export type Prove = () => Promise<AnyEnrolment>;

interface Props {
  /** Refuses what it can before a key is made, and gives the name for the certificate. */
  prepare: (form: FormData) => Promise<string> | string;
  /** Sends the key to the server. With a key file, `prove` signs a new challenge each time. */
  enrol: (form: FormData, prove: Prove, fingerprint: string) => Promise<void>;
  /** Takes over where the browser would make the key. */
  enrolWithPassphrase?: (form: FormData, passphrase: string) => Promise<void>;
  submitLabel: string;
  /** The account is signed in, so a certificate of its own can stand behind a passkey. */
  isAddition?: boolean;
  belowOwnKey?: ReactNode;
  /** What any key but the user's present one would cost. The form then starts with that one. */
  costOfNewKey?: string;
  /** The other fields of the first step. */
  children: ReactNode;
}

interface Draft {
  form: FormData;
  passphrase: string;
  keyPem: string;
  key: OpenedKey;
  certificate: string;
}

/** A proof by the key that the form has just sent. A passkey's enrolment serves only once. */
export async function proveAgain(form: FormData, prove: Prove): Promise<object> {
  return usesPasskey(form) ? (await loadPasskeys()).provePasskey() : prove();
}

function useOfferedSources(isAddition?: boolean): [Source, ...Source[]] {
  const passkey: Source[] = OFFERS_PASSKEYS ? ["passkey"] : [];
  const requiresPasskey = use(PasskeyRequired);
  if (!use(SelfSignedAllowed)) return isAddition ? ["own", ...passkey] : ["own"];
  return requiresPasskey ? ["passkey"] : ["new", "own", ...passkey];
}

/** How a key comes to an account: at registration, in recovery, and when one is added. */
export function KeyEnrolment(props: Props): ReactNode {
  const t = useTranslations();
  const { prepare, enrol, enrolWithPassphrase, submitLabel } = props;
  const allowsSelfSigned = use(SelfSignedAllowed);
  const sources = useOfferedSources(props.isAddition);
  const [source, setSource] = useState(
    props.costOfNewKey && sources.includes("own") ? "own" : sources[0],
  );
  const catchUp = useCatchUp();
  const [draft, setDraft] = useState<Draft>();
  const [isSaving, setSaving] = useState(false);
  const firstStep = useRef<HTMLDivElement>(null);

  const labels = {
    new: t("enrolment.newKey"),
    own: t("enrolment.ownKey"),
    passkey: t("fields.usePasskey"),
  };
  const retry = t("enrolment.retryWithNew");
  const advice = {
    invalid_certificate: retry,
    certificate_expired: retry,
    certificate_not_yet_valid: retry,
  };

  const finish = (form: FormData, key: OpenedKey, certificate: string): Promise<void> =>
    enrol(form, async () => ({ certificate, ...(await proveKey(key)) }), key.publicKey.fingerprint);

  async function enrolOwnKey(form: FormData): Promise<void> {
    const key = await openKey(form);
    requireOtherSecret(textOf(form, "passphrase"), textOf(form, "password"));
    await finish(form, key, await chooseCertificate(form, key, await prepare(form)));
  }

  async function makePasskey(form: FormData): Promise<void> {
    const { enrolPasskey } = await loadPasskeys();
    function send(made: AnyEnrolment): Promise<void> {
      rememberKind("passkey");
      return enrol(form, async () => made, "");
    }
    await enrolPasskey(await prepare(form), send, props.isAddition);
  }

  async function makeKey(form: FormData): Promise<void> {
    const username = await prepare(form);
    const passphrase = textOf(form, "newPassphrase");
    await checkNewPassphrase(passphrase, { username, password: textOf(form, "password") });
    if (enrolWithPassphrase) return enrolWithPassphrase(form, passphrase);

    // Someone who went back to mend another field keeps the file that they saved.
    const { keyPem, key } =
      draft?.passphrase === passphrase ? draft : await inWorker("generateKeyFile", passphrase);
    setDraft({ form, passphrase, keyPem, key, certificate: await makeCertificate(key, username) });
    setSaving(true);
  }

  const firstSteps = { new: makeKey, own: enrolOwnKey, passkey: makePasskey };

  function goBack(): void {
    flushSync(() => setSaving(false));
    firstStep.current?.querySelector("input")?.focus();
  }

  return (
    <>
      <div ref={firstStep} hidden={isSaving}>
        <Form
          onSubmit={(form) => catchUp(() => firstSteps[source](form))}
          submitLabel={
            source !== "new" || enrolWithPassphrase ? submitLabel : t("enrolment.continue")
          }
          busyLabel={source === "own" ? undefined : t("ui.makingKey")}
          advice={source === "own" && allowsSelfSigned ? advice : undefined}
        >
          {props.children}
          {sources.length > 1 && (
            <Choice
              legend={t("fields.yourKey")}
              options={labels}
              only={sources}
              value={source}
              onChange={setSource}
            />
          )}
          <input type="hidden" name="keyKind" value={source} />
          {source !== "own" && props.costOfNewKey && (
            <Alert tone="warning">{props.costOfNewKey}</Alert>
          )}
          {source === "new" && <NewPassphraseField />}
          {source === "own" && <OwnKeyFields />}
          {source === "own" && props.belowOwnKey}
          {source === "passkey" && (
            <p className="text-sm text-muted">{t("enrolment.passkeyText")}</p>
          )}
        </Form>
      </div>
      {isSaving && draft && (
        <SaveKeyStep
          keyPem={draft.keyPem}
          certificate={draft.certificate}
          fingerprint={draft.key.publicKey.fingerprint}
          submitLabel={submitLabel}
          onOpened={(key) => catchUp(() => finish(draft.form, key, draft.certificate))}
          onBack={goBack}
        />
      )}
    </>
  );
}
