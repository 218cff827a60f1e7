import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { appendFileSync } from "node:fs";
import type { Lab } from "@/scripts/bench/lab";
import { compare, type Work } from "@/scripts/bench/load";
import { printFigures, printRatio } from "@/scripts/bench/report";
import { startRelay } from "@/scripts/bench/round-trips";
import { runEcp } from "@/scripts/bench/run-ecp";
import { PASSWORD, starterWorks, type Population } from "@/scripts/bench/starter";
import { Client } from "@/test/support/client";
import { createRoot, removeAuthorities, type Authority } from "@/test/support/openssl-ca";
import { keyOf, startPublisher } from "@/test/support/publisher";
import { startServer } from "@/test/support/server";

const LIST_SIZES = [0, 250_000, 500_000, 1_000_000];
const USERS = 100;

export async function run(lab: Lab): Promise<void> {
  lab.keep({ stop: removeAuthorities });
  const publisher = lab.keep(await startPublisher());
  const databaseUrl = await lab.createDatabase();
  const site = await lab.startSite(databaseUrl, 1_000);
  const ca = createRoot({ key: "rsa:2048" });
  const key = ca.issue({ key: "rsa:2048" });
  const issued = Array.from({ length: USERS }, (_, index) =>
    ca.issue({ subject: `/CN=User/serialNumber=${index}`, key }),
  );

  console.log("\n| Entries | MB | Seconds | Peak memory, MB |\n| --: | --: | --: | --: |");
  for (const [step, size] of LIST_SIZES.entries()) {
    revokeMany(ca, size - (LIST_SIZES[step - 1] ?? 0));
    const { der } = ca.list();
    const url = publisher.publish("/ca.crl", der);
    if (step > 0) await runEcp(databaseUrl, "authorities", "remove", "staff");
    const terms = ["--identity", "serialNumber", "--crl", url];
    const { seconds, peakMb, output } = await runEcp(
      databaseUrl,
      "authorities",
      "add",
      "staff",
      ca.certificatePath,
      ...terms,
    );
    assert.ok(output.includes(`${size.toLocaleString("en")} revoked`));
    console.log(
      `| ${size} | ${(der.length / 1e6).toFixed(0)} | ${seconds.toFixed(1)} | ${peakMb.toFixed(0)} |`,
    );
  }

  const active = issued.map((_, index) => ({ username: `issued-${index}`, token: "" }));
  for (const [index, holder] of issued.entries()) {
    const account = { username: `issued-${index}`, password: PASSWORD, key: keyOf(holder) };
    assert.equal((await new Client(site.url).register(account)).status, 201);
  }
  const populations: Record<string, Population> = {
    "Self-signed P-256": { ...site.population, active: site.population.active.slice(0, USERS) },
    "Issued RSA-2048": { keyPem: key.keyPem, active },
  };
  const signIns = async (url: string): Promise<[string, Work][]> =>
    Promise.all(
      Object.entries(populations).map(async ([name, it]) => [
        name,
        (await starterWorks(url, it)).signIn,
      ]),
    );

  const figures = await compare(Object.fromEntries(await signIns(site.url)), lab.seconds);
  printFigures("Sign-in", figures);
  printRatio(
    "p50, issued against self-signed",
    figures["Issued RSA-2048"]?.p50,
    figures["Self-signed P-256"]?.p50,
  );

  const relay = lab.keep(await startRelay(databaseUrl));
  const env = { ECP_CHALLENGES_PER_MINUTE: "1000" };
  const relayed = lab.keep(await startServer({ databaseUrl: relay.url, env }));
  for (const [name, work] of await signIns(relayed.url.replace("localhost", "127.0.0.1"))) {
    console.log(`Round trips, ${name}: ${await relay.countRoundTrips(work)}`);
  }
}

/** Straight into the database of `openssl ca`, with random serial numbers and a reason each. */
function revokeMany({ indexPath }: Authority, count: number): void {
  const row = (): string =>
    `R\t491231000000Z\t250101000000Z,keyCompromise\t7${randomBytes(16).toString("hex").slice(1).toUpperCase()}\tunknown\t/CN=x\n`;
  appendFileSync(indexPath, Array.from({ length: count }, row).join(""));
}
