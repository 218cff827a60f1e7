"use client";

import { use, useRef, useState, type ReactNode } from "react";
import { flushSync } from "react-dom";
import { chooseCertificate, makeCertificate } from "@/lib/browser/certificates";
import { textOf } from "@/lib/browser/form-values";
import { inWorker } from "@/lib/browser/in-worker";
import { openKey, proveKey } from "@/lib/browser/open-key";
import type { OpenedKey } from "@/lib/keys/open-key-file";
import type { Enrolment } from "@/lib/protocol/schemas";
import { checkNewPassphrase } from "@/lib/protocol/secret-strength";
import { NewPassphraseField, OwnKeyFields } from "../fields";
import { Choice } from "../ui/choice";
import { Form } from "../ui/form";
import { SelfSignedAllowed } from "./key-policy";
import { SaveKeyStep } from "./save-key-step";

const SOURCES = { new: "Make a new key", own: "I already have a key" };

const RETRY_WITH_NEW = "To keep this key, tick “Make a new certificate instead”.";
const ADVICE = {
  invalid_certificate: RETRY_WITH_NEW,
  certificate_expired: RETRY_WITH_NEW,
  certificate_not_yet_valid: RETRY_WITH_NEW,
};

interface Props {
  /** Refuses what it can before a key is made, and gives the name for the certificate. */
  prepare: (form: FormData) => Promise<string> | string;
  /** Sends the key to the server. `prove` signs a new challenge each time it is called. */
  enrol: (form: FormData, prove: () => Promise<Enrolment>, fingerprint: string) => Promise<void>;
  /** Takes over where the browser would make the key. */
  enrolWithPassphrase?: (form: FormData, passphrase: string) => Promise<void>;
  submitLabel: string;
  belowOwnKey?: ReactNode;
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

/** How a key comes to an account: at registration, in recovery, and when one is added. */
export function KeyEnrolment(props: Props): ReactNode {
  const { prepare, enrol, enrolWithPassphrase, submitLabel } = props;
  const allowsSelfSigned = use(SelfSignedAllowed);
  const [source, setSource] = useState<keyof typeof SOURCES>(allowsSelfSigned ? "new" : "own");
  const [draft, setDraft] = useState<Draft>();
  const [isSaving, setSaving] = useState(false);
  const firstStep = useRef<HTMLDivElement>(null);

  const finish = (form: FormData, key: OpenedKey, certificate: string): Promise<void> =>
    enrol(form, async () => ({ certificate, ...(await proveKey(key)) }), key.publicKey.fingerprint);

  async function enrolOwnKey(form: FormData): Promise<void> {
    const key = await openKey(form);
    await finish(form, key, await chooseCertificate(form, key, await prepare(form)));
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

  function goBack(): void {
    flushSync(() => setSaving(false));
    firstStep.current?.querySelector("input")?.focus();
  }

  return (
    <>
      <div ref={firstStep} hidden={isSaving}>
        <Form
          onSubmit={source === "own" ? enrolOwnKey : makeKey}
          submitLabel={source === "own" || enrolWithPassphrase ? submitLabel : "Continue"}
          busyLabel={source === "own" ? "Opening your key…" : "Making your key…"}
          advice={source === "own" && allowsSelfSigned ? ADVICE : undefined}
        >
          {props.children}
          {allowsSelfSigned && (
            <Choice legend="Your key" options={SOURCES} value={source} onChange={setSource} />
          )}
          {source === "own" ? <OwnKeyFields /> : <NewPassphraseField />}
          {source === "own" && props.belowOwnKey}
        </Form>
      </div>
      {isSaving && draft && (
        <SaveKeyStep
          keyPem={draft.keyPem}
          certificate={draft.certificate}
          fingerprint={draft.key.publicKey.fingerprint}
          submitLabel={submitLabel}
          onOpened={(key) => finish(draft.form, key, draft.certificate)}
          onBack={goBack}
        />
      )}
    </>
  );
}
