import type { ReactNode } from "react";
import { fingerprintCertificate } from "@/lib/keys/fingerprint-certificate";
import { describeKey } from "@/lib/keys/public-key";
import { readCertificate } from "@/lib/keys/read-certificate";
import { findOwnKey } from "@/lib/server/keys";
import type { Session } from "@/lib/server/sessions";
import { SiteKeyPolicy } from "../enrolment/site-key-policy";
import { Actions, Card } from "../ui/card";
import { Facts } from "../ui/facts";
import { Time } from "../ui/time";
import { CertificateLink } from "./certificate-link";
import { ReplaceCertificate } from "./replace-certificate";

export async function CertificateCard({ session }: { session: Session }): Promise<ReactNode> {
  const key = await findOwnKey(session, session.keyId);
  if (key.isSynced !== null) {
    return (
      <Card title="Your passkey" description={`You signed in with the passkey “${key.name}”.`}>
        <Facts facts={{ "Key fingerprint": <code>{key.fingerprint}</code> }} />
      </Card>
    );
  }
  const certificate = await readCertificate(key.certificate);
  const { subject, issuer, otherNames } = certificate;
  const { identity } = session;
  const claimedIssuer = issuer === subject ? "None: it is self-signed" : `Not verified: ${issuer}`;
  return (
    <Card title="Your certificate" description={`You signed in with the key “${key.name}”.`}>
      <Facts
        facts={{
          ...(identity && {
            "Vouched for by": identity.authority,
            Name: identity.name,
            Identifier: <code>{identity.id}</code>,
          }),
          Subject: subject || "None",
          ...(otherNames.length > 0 && { "Other names": otherNames.join(", ") }),
          Issuer: identity ? issuer : claimedIssuer,
          Key: describeKey(certificate.publicKey),
          "Valid from": <Time value={certificate.notBefore} />,
          "Valid until": <Time value={certificate.notAfter} />,
          "Serial number": <code>{certificate.serialNumber}</code>,
          "Certificate fingerprint": <code>{await fingerprintCertificate(certificate.pem)}</code>,
          "Key fingerprint": <code>{key.fingerprint}</code>,
        }}
      />
      <Actions>
        <CertificateLink keyId={session.keyId} />
        <SiteKeyPolicy>
          <ReplaceCertificate username={session.user.username} />
        </SiteKeyPolicy>
      </Actions>
    </Card>
  );
}
