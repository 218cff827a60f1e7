import { useTranslations } from "next-intl";
import { withBasePath } from "@/lib/protocol/base-path";
import { buttonStyle } from "../ui/button";

export function CertificateLink({ keyId }: { keyId: string }): React.ReactNode {
  const t = useTranslations();
  return (
    <a download href={withBasePath(`/ecp/keys/${keyId}/certificate`)} className={buttonStyle()}>
      {t("certificate.download")}
    </a>
  );
}
