import assert from "node:assert/strict";
import type { Lab } from "@/scripts/bench/lab";
import { percentile } from "@/scripts/bench/load";
import { withConnection } from "@/scripts/database/connect";

const PAGES = {
  "The list": "/admin",
  "A search": "/admin?name=abc1",
  "By role": "/admin?role=admin",
  "State: revoked": "/admin?state=revoked",
  "State: active": "/admin?state=active",
  "The log": "/admin/activity",
  "The log, by actor": "/admin/activity?actor=operator",
};

/** Half of the users have an identity, of which one in a hundred is revoked. Each has ten entries. */
const FILL = `
  INSERT INTO verified_identities SELECT 'staff', id, id FROM users WHERE username < '8';
  INSERT INTO issued_keys SELECT k.id, authority, identifier, md5(identifier), '', '[]',
    CASE WHEN random() < 0.01 THEN 'revoked' ELSE 'good' END, '2100-01-01'
  FROM keys k JOIN verified_identities USING (user_id);
  INSERT INTO activity (user_id, type, detail, address, user_agent, created_at)
  SELECT id, 'signed_in', '', 'a', '', created_at FROM users, generate_series(1, 9)`;

export async function run(lab: Lab): Promise<void> {
  const [small, large] = [await timePages(lab, 1_000), await timePages(lab, 100_000)];
  console.log("\n| Page | 1,000 users, ms | 100,000 users, ms |\n| -- | --: | --: |");
  for (const [place, name] of Object.keys(PAGES).entries()) {
    console.log(`| ${name} | ${small[place]?.toFixed(0)} | ${large[place]?.toFixed(0)} |`);
  }
}

async function timePages(lab: Lab, users: number): Promise<number[]> {
  const databaseUrl = await lab.createDatabase();
  const { url, population } = await lab.startSite(databaseUrl, users);
  const { username, token } = population.active.find((it) => it.username >= "8") ?? assert.fail();
  await withConnection(databaseUrl, async (client) => {
    await client.query(FILL);
    await client.query(
      "INSERT INTO role_grants SELECT id, 'admin' FROM users WHERE username = $1",
      [username],
    );
    await client.query("VACUUM ANALYZE");
  });

  const medians: number[] = [];
  for (const path of Object.values(PAGES)) {
    const times: number[] = [];
    while (times.length < 15) {
      const start = performance.now();
      const response = await fetch(url + path, {
        headers: { cookie: `authjs.session-token=${token}` },
      });
      assert.ok((await response.text()).includes("Find"), path);
      times.push(performance.now() - start);
    }
    medians.push(percentile(times, 0.5));
  }
  return medians;
}
