import { useTranslations } from "next-intl";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { Time } from "@/components/ui/time";
import { term, translate } from "@/lib/protocol/phrase";
import type { KeyDetails } from "@/lib/server/accounts/user-details";

export function UserKeys({ keys }: { keys: KeyDetails[] }): React.ReactNode {
  const t = useTranslations();
  return (
    <Card title={t("keys.title")}>
      <ul className="-my-4 divide-y divide-line">
        {keys.map(({ id, name, standing, reason, isPasskey, authority, ...key }) => (
          <li key={id} className="flex flex-col gap-3 py-4">
            <div className="flex flex-wrap items-center gap-2">
              <h3 translate="no" className="min-w-0 font-medium">
                {translate(term(name, "keyNames"), t)}
              </h3>
              {isPasskey && <Badge tone="accent">{t("keys.passkey")}</Badge>}
              <Badge tone={reason ? "danger" : "accent"}>{t(`admin.standings.${standing}`)}</Badge>
            </div>
            {reason && <p className="text-sm">{translate(reason, t)}</p>}
            <Facts
              facts={{
                ...(!isPasskey && {
                  [t("certificate.issuer")]: authority ?? t("admin.noAuthority"),
                  [t("certificate.validUntil")]: <Time value={key.notAfter} />,
                }),
                [t("certificate.keyFingerprint")]: <code>{key.fingerprint}</code>,
                [t("devices.lastUsed")]: key.lastUsedAt ? (
                  <Time value={key.lastUsedAt} />
                ) : (
                  t("keys.never")
                ),
              }}
            />
          </li>
        ))}
      </ul>
    </Card>
  );
}
