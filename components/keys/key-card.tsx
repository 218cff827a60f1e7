"use client";

import { useTranslations } from "next-intl";
import { use, type ReactNode } from "react";
import { findCertificate, makeCertificate } from "@/lib/browser/certificates";
import { fileOf, textOf } from "@/lib/browser/form-values";
import { forgetPasskeys } from "@/lib/browser/key-kind";
import { openKey, proveKey } from "@/lib/browser/open-key";
import { forgetDeadKey } from "@/lib/browser/remembered-file";
import { postJson, unwrap } from "@/lib/browser/server";
import { ECPAuthError, hasCode } from "@/lib/protocol/errors";
import { phrase, term, translate } from "@/lib/protocol/phrase";
import { renameKeyAction, renewKeyAction, revokeKeyAction } from "@/lib/server/actions/keys";
import type { KeySummary } from "@/lib/server/keys/keys";
import { CertificateLink } from "../certificate/certificate-link";
import { SelfSignedAllowed } from "../enrolment/key-policy";
import { ConfirmButton } from "../forms/confirm-button";
import { CertificateField, KeyFileFields, KeyNameField } from "../forms/fields";
import { Badge } from "../ui/badge";
import { Actions, Card } from "../ui/card";
import { Facts } from "../ui/facts";
import { Time } from "../ui/time";

interface Props {
  summary: KeySummary;
  username: string;
  isCurrent: boolean;
}

export function KeyCard({ summary, username, isCurrent }: Props): ReactNode {
  const t = useTranslations();
  const { id, status, lastUsedAt, issued, isSynced = null, isSponsored } = summary;
  const name = translate(term(summary.name, "keyNames"), t);
  const isSelfSigned = use(SelfSignedAllowed) && !issued;
  const isPasskey = isSynced !== null;
  const barred = issued
    ? issued.standing !== "good" && translate({ key: `keys.${issued.standing}` }, t)
    : !isSelfSigned && !isSponsored && t("keys.notAccepted");

  async function renew(form: FormData, password?: string): Promise<void> {
    const key = await openKey(form);
    if (key.publicKey.fingerprint !== summary.fingerprint) {
      throw new ECPAuthError("key_mismatch", phrase("keys.otherFile", { name }));
    }
    // A self-signed certificate inside the key file is the one that is running out.
    const isOffered = !isSelfSigned || fileOf(form, "certificateFile");
    const chosen = isOffered && (await findCertificate(form, key));
    const certificate = chosen || (await makeCertificate(key, username));
    const enrolment = { certificate, ...(await proveKey(key)) };
    const hasEnded = status === "expired" || summary.notAfter < new Date();
    await unwrap(renewKeyAction({ id, ...enrolment })).catch((error: unknown) => {
      if (!hasCode(error, "fresh_proof_required") || !(hasEnded && isCurrent)) throw error;
      // An ended certificate gives no fresh proof. With the password it renews itself, as at the login.
      if (!password) throw new ECPAuthError("password_required");
      return postJson("/ecp/renew/", { username, password, ...enrolment });
    });
  }

  async function revoke(_form: FormData, password?: string): Promise<void> {
    await unwrap(revokeKeyAction({ id, password }));
    forgetDeadKey({ username, fingerprint: summary.fingerprint });
    // The sign-in may have ended with it, and then no page is left to do this.
    if (summary.credentialId) await forgetPasskeys([summary.credentialId]);
  }

  return (
    <Card
      title={<span translate="no">{name}</span>}
      badges={
        <>
          {isPasskey && <Badge tone="accent">{t("keys.passkey")}</Badge>}
          {isCurrent && <Badge tone="accent">{t("keys.current")}</Badge>}
          {status === "expiring" && <Badge tone="warning">{t("keys.expiring")}</Badge>}
          {status === "expired" && <Badge tone="danger">{t("keys.expired")}</Badge>}
          {barred && <Badge tone="danger">{barred}</Badge>}
        </>
      }
    >
      <Facts
        facts={{
          ...(issued && {
            [barred ? t("keys.issuedBy") : t("certificate.vouchedBy")]: issued.authority,
            [t("certificate.holder")]: issued.holder,
          }),
          [t("certificate.keyFingerprint")]: <code>{summary.fingerprint}</code>,
          ...(isPasskey
            ? { [t("keys.synced")]: isSynced ? t("keys.syncedYes") : t("keys.syncedNo") }
            : { [t("certificate.validUntil")]: <Time value={summary.notAfter} /> }),
          [t("devices.lastUsed")]: lastUsedAt ? <Time value={lastUsedAt} /> : t("keys.never"),
        }}
      />
      <Actions>
        {!isPasskey && (
          <ConfirmButton message="keys.renew" names={{ name }} change={renew}>
            <KeyFileFields recall={isCurrent} />
            <CertificateField
              hint={isSelfSigned ? t("keys.renewHint") : t("keys.renewIssuedHint")}
            />
          </ConfirmButton>
        )}
        <ConfirmButton
          message="keys.rename"
          names={{ name }}
          change={(form) => unwrap(renameKeyAction({ id, name: textOf(form, "name") }))}
        >
          <KeyNameField defaultValue={name} />
        </ConfirmButton>
        {!isPasskey && <CertificateLink keyId={id} />}
        <ConfirmButton
          message="keys.revoke"
          names={{ name }}
          variant="danger"
          description={t(isCurrent ? "keys.revokeCurrentText" : "keys.revokeText")}
          change={revoke}
        />
      </Actions>
    </Card>
  );
}
