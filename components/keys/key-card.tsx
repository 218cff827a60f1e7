"use client";

import { use, type ReactNode } from "react";
import { findCertificate, makeCertificate } from "@/lib/browser/certificates";
import { forgetDeadKey } from "@/lib/browser/dead-file";
import { fileOf, textOf } from "@/lib/browser/form-values";
import { openKey, proveKey } from "@/lib/browser/open-key";
import { unwrap } from "@/lib/browser/server";
import { MAX_KEY_NAME_LENGTH } from "@/lib/protocol/limits";
import { renameKeyAction, renewKeyAction, revokeKeyAction } from "@/lib/server/actions/keys";
import type { KeySummary } from "@/lib/server/keys";
import { CertificateLink } from "../certificate/certificate-link";
import { ConfirmButton } from "../confirm-button";
import { SelfSignedAllowed } from "../enrolment/key-policy";
import { CertificateField, KeyFileFields } from "../fields";
import { Badge } from "../ui/badge";
import { Actions, Card } from "../ui/card";
import { Facts } from "../ui/facts";
import { TextField } from "../ui/field";
import { Time } from "../ui/time";

interface Props {
  summary: KeySummary;
  username: string;
  isCurrent: boolean;
}

const BARRED: Partial<Record<string, string>> = {
  held: "On hold",
  revoked: "Revoked by its authority",
  removed: "No longer trusted",
};

export function KeyCard({ summary, username, isCurrent }: Props): ReactNode {
  const { id, name, status, lastUsedAt, issued, isSynced = null, sponsorId } = summary;
  const isSelfSigned = use(SelfSignedAllowed) && !issued;
  const isPasskey = isSynced !== null;
  const barred = issued
    ? BARRED[issued.standing]
    : !isSelfSigned && !sponsorId && "Not accepted here";

  async function renew(form: FormData): Promise<void> {
    const key = await openKey(form);
    // A self-signed certificate inside the key file is the one that is running out.
    const isOffered = !isSelfSigned || fileOf(form, "certificateFile");
    const chosen = isOffered && (await findCertificate(form, key));
    const certificate = chosen || (await makeCertificate(key, username));
    await unwrap(renewKeyAction({ id, certificate, ...(await proveKey(key)) }));
  }

  async function revoke(_form: FormData, password?: string): Promise<void> {
    await unwrap(revokeKeyAction({ id, password }));
    forgetDeadKey({ username, fingerprint: summary.fingerprint });
  }

  return (
    <Card
      title={name}
      badges={
        <>
          {isPasskey && <Badge tone="accent">Passkey</Badge>}
          {isCurrent && <Badge tone="accent">This sign-in</Badge>}
          {status === "expiring" && <Badge tone="warning">Expires soon</Badge>}
          {status === "expired" && <Badge tone="danger">Expired</Badge>}
          {barred && <Badge tone="danger">{barred}</Badge>}
        </>
      }
    >
      <Facts
        facts={{
          ...(issued && {
            [barred ? "Issued by" : "Vouched for by"]: issued.authority,
            Name: issued.holder,
          }),
          "Key fingerprint": <code>{summary.fingerprint}</code>,
          ...(isPasskey
            ? { Synced: isSynced ? "Yes: it is backed up, or on your other devices" : "No" }
            : { "Valid until": <Time value={summary.notAfter} /> }),
          "Last used": lastUsedAt ? <Time value={lastUsedAt} /> : "Never",
        }}
      />
      <Actions>
        {!isPasskey && (
          <ConfirmButton
            label="Renew"
            title={`Renew “${name}”`}
            description="The key gets a new certificate. You keep the same key file."
            change={renew}
          >
            <KeyFileFields recall={isCurrent} />
            <CertificateField
              hint={
                isSelfSigned
                  ? "Only if someone has issued you a new one. Otherwise one is made."
                  : "The new one from your authority. If it came with a new key, use “Add a key”."
              }
            />
          </ConfirmButton>
        )}
        <ConfirmButton
          label="Rename"
          title={`Rename “${name}”`}
          change={(form) => unwrap(renameKeyAction({ id, name: textOf(form, "name") }))}
        >
          <TextField label="Name" name="name" defaultValue={name} maxLength={MAX_KEY_NAME_LENGTH} />
        </ConfirmButton>
        {!isPasskey && <CertificateLink keyId={id} />}
        <ConfirmButton
          label="Revoke"
          variant="danger"
          title={`Revoke “${name}”?`}
          description={`The sign-ins made with it end${isCurrent ? ", this one too," : ""} and it can never be added again.`}
          change={revoke}
        />
      </Actions>
    </Card>
  );
}
