import type { ReactNode } from "react";
import { readStates } from "@/lib/server/authorities/state";
import { database } from "@/lib/server/database";
import { Alert } from "../ui/alert";
import { Badge } from "../ui/badge";
import { Card } from "../ui/card";
import { Facts } from "../ui/facts";

const BADGES = {
  ok: <Badge tone="accent">Working</Badge>,
  warn: <Badge tone="warning">Needs attention</Badge>,
  FAIL: <Badge tone="danger">Failing</Badge>,
};

/** For the admin page, which guards it. */
export async function AuthorityCards({ now }: { now: Date }): Promise<ReactNode> {
  const states = await readStates((sql) => database().$queryRawUnsafe(sql), now);
  return states.map(({ name, verdict, problems, facts }) => (
    <Card key={name} title={`Authority: ${name}`} badges={BADGES[verdict]}>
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
