import { getTranslations } from "next-intl/server";
import { Alert } from "@/components/ui/alert";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Facts } from "@/components/ui/facts";
import { database } from "@/lib/server/database";
import { readStates } from "../server/state";

const TONES = { ok: "accent", warn: "warning", FAIL: "danger" } as const;

/** For the admin page, which guards it. */
export async function AuthorityCards({ now }: { now: Date }): Promise<React.ReactNode> {
  const t = await getTranslations();
  const states = await readStates((sql) => database().$queryRawUnsafe(sql), now, t);
  return states.map(({ name, verdict, problems, facts }) => (
    <Card
      key={name}
      title={t("authorities.title", { name })}
      badges={<Badge tone={TONES[verdict]}>{t(`authorities.${verdict}`)}</Badge>}
    >
      {problems.length > 0 && (
        <Alert tone="warning">
          <span className="wrap-anywhere">{problems.join(" ")}</span>
        </Alert>
      )}
      <div className="wrap-anywhere">
        <Facts facts={facts} />
      </div>
    </Card>
  ));
}
