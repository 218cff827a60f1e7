import type { ReactNode } from "react";
import { withBasePath } from "@/lib/protocol/base-path";
import { buttonStyle } from "../ui/button";

export function CertificateLink({ keyId }: { keyId: string }): ReactNode {
  return (
    <a download href={withBasePath(`/ecp/keys/${keyId}/certificate`)} className={buttonStyle()}>
      Download certificate
    </a>
  );
}
