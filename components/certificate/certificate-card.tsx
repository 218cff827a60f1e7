import type { ReactNode } from "react";
import { fingerprintCertificate } from "@/lib/keys/fingerprint-certificate";
import { readCertificate } from "@/lib/keys/read-certificate";
import { findOwnKey } from "@/lib/server/keys";
import type { Session } from "@/lib/server/sessions";
import { Actions, Card } from "../ui/card";
import { Facts } from "../ui/facts";
import { Time } from "../ui/time";
import { CertificateLink } from "./certificate-link";
import { ReplaceCertificate } from "./replace-certificate";

export async function CertificateCard({ session }: { session: Session }): Promise<ReactNode> {
  const key = await findOwnKey(session, session.keyId);
  const certificate = await readCertificate(key.certificate);
  const { otherNames } = certificate;
  return (
    <Card title="Your certificate" description={`You signed in with the key “${key.name}”.`}>
      <Facts
        facts={{
          Subject: certificate.subject || "None",
          ...(otherNames.length > 0 && { "Other names": otherNames.join(", ") }),
          Issuer: certificate.issuer || "None",
          Key: `ECDSA ${certificate.publicKey.curve}`,
          "Valid from": <Time value={certificate.notBefore} />,
          "Valid until": <Time value={certificate.notAfter} />,
          "Serial number": <code>{certificate.serialNumber}</code>,
          "Certificate fingerprint": <code>{await fingerprintCertificate(certificate.pem)}</code>,
          "Key fingerprint": <code>{key.fingerprint}</code>,
        }}
      />
      <Actions>
        <CertificateLink keyId={session.keyId} />
        <ReplaceCertificate username={session.user.username} />
      </Actions>
    </Card>
  );
}
