import { getTranslations } from "next-intl/server";
import { describeKey } from "@/lib/keys/public-key";
import { fingerprintCertificate, readStoredCertificate } from "@/lib/keys/read-certificate";
import { term, translate } from "@/lib/protocol/phrase";
import { listKeys } from "@/lib/server/keys/keys";
import type { Session } from "@/lib/server/sign-in/sessions";
import { SiteKeyPolicy } from "../enrolment/site-key-policy";
import { Actions, Card } from "../ui/card";
import { Facts } from "../ui/facts";
import { Time } from "../ui/time";
import { CertificateLink } from "./certificate-link";
import { ReplaceCertificate } from "./replace-certificate";

export async function CertificateCard({ session }: { session: Session }): Promise<React.ReactNode> {
  const t = await getTranslations();
  const key = (await listKeys(session)).find(({ id }) => id === session.keyId);
  if (!key?.certificate) return null;
  const name = translate(term(key.name, "keyNames"), t);
  const message = key.isSynced === null ? "certificate.text" : "certificate.passkeyText";
  const text = <span translate="no">{t(message, { name })}</span>;
  if (key.isSynced !== null) {
    return (
      <Card title={t("certificate.passkeyTitle")} description={text}>
        <Facts facts={{ [t("certificate.keyFingerprint")]: <code>{key.fingerprint}</code> }} />
      </Card>
    );
  }
  const certificate = await readStoredCertificate(key.certificate);
  const fingerprint = await fingerprintCertificate(key.certificate);
  const { subject, issuer, otherNames } = certificate;
  const { identity } = session;
  const claimedIssuer =
    issuer === subject ? t("certificate.selfSigned") : t("certificate.notVerified", { issuer });
  return (
    <Card title={t("certificate.title")} description={text}>
      <Facts
        facts={{
          ...(identity && {
            [t("certificate.vouchedBy")]: identity.authority,
            [t("certificate.holder")]: identity.name,
            [t("certificate.identifier")]: <code>{identity.id}</code>,
          }),
          [t("certificate.subject")]: subject || t("certificate.none"),
          ...(otherNames.length > 0 && { [t("certificate.otherNames")]: otherNames.join(", ") }),
          [t("certificate.issuer")]: identity ? issuer : claimedIssuer,
          [t("devices.key")]: describeKey(certificate.publicKey),
          [t("certificate.validFrom")]: <Time value={certificate.notBefore} />,
          [t("certificate.validUntil")]: <Time value={certificate.notAfter} />,
          [t("certificate.serial")]: <code>{certificate.serialNumber}</code>,
          [t("certificate.fingerprint")]: <code>{fingerprint}</code>,
          [t("certificate.keyFingerprint")]: <code>{key.fingerprint}</code>,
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
