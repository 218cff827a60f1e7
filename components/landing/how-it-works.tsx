import { useTranslations } from "next-intl";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { Facts } from "../ui/facts";

const STEPS = [
  { where: "browser", step: "open" },
  { where: "browser", step: "sign" },
  { where: "server", step: "check" },
] as const;

export function HowItWorks(): React.ReactNode {
  const t = useTranslations();
  return (
    <>
      <section className="flex flex-col gap-5">
        <h2 className="text-xl font-semibold">{t("landing.how")}</h2>
        <ol className="grid gap-4 md:grid-cols-3">
          {STEPS.map(({ where, step }, index) => (
            <li key={step} className="rounded-2xl border border-line bg-surface p-6 shadow-xs">
              <div className="flex items-center justify-between">
                <span aria-hidden className="font-mono text-2xl font-semibold text-accent">
                  {index + 1}
                </span>
                <Badge tone="accent">{t(`landing.${where}`)}</Badge>
              </div>
              <h3 className="mt-4 font-semibold">{t(`landing.${step}`)}</h3>
              <p className="mt-1 text-sm text-muted">{t(`landing.${step}Text`)}</p>
            </li>
          ))}
        </ol>
      </section>
      <div className="grid gap-4 md:grid-cols-2">
        <Card title={t("landing.keeps")}>
          <Facts
            facts={{
              [t("landing.you")]: t("landing.youKeep"),
              [t("landing.server")]: t("landing.serverKeeps"),
            }}
          />
        </Card>
        <Card title={t("landing.address")}>
          <p className="text-sm text-muted">{t("landing.addressText")}</p>
        </Card>
      </div>
    </>
  );
}
