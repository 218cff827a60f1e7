import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createCertificate } from "@/lib/keys/create-certificate";
import { generateKeyFile } from "@/lib/keys/generate-key-file";
import type { Lab } from "@/scripts/bench/lab";
import { runEcp } from "@/scripts/bench/run-ecp";
import { PASSPHRASE } from "@/scripts/bench/starter";
import { withConnection } from "@/scripts/database/connect";
import { migrate } from "@/scripts/database/migrations";

const SIZES = [10_000, 100_000];
const HASH = `pbkdf2_sha256$1000000$salt$${"A".repeat(43)}=`;

export async function run(lab: Lab): Promise<void> {
  const folder = mkdtempSync(path.join(tmpdir(), "ecp-bench-"));
  lab.keep({ stop: () => rmSync(folder, { recursive: true }) });
  const { key } = await generateKeyFile(PASSPHRASE);
  const validity = { notBefore: new Date("2000-01-01"), notAfter: new Date("2100-01-01") };
  const records: object[] = [];

  console.log("\n| Users | MB | Seconds | Peak memory, MB |\n| --: | --: | --: | --: |");
  for (const size of SIZES) {
    for (let pk = records.length / 2; pk < size; pk++) {
      const username = `user${pk}`;
      const certificate_pem = await createCertificate(key, { username, ...validity });
      records.push(
        { model: "auth.user", pk, fields: { username, password: HASH, is_active: true } },
        { model: "ecp_auth.ecpcertificate", pk, fields: { user: pk, certificate_pem } },
      );
    }
    const [file, json] = [path.join(folder, "users.json"), JSON.stringify(records)];
    writeFileSync(file, json);
    const databaseUrl = await lab.createDatabase();
    await migrate(databaseUrl);
    const { seconds, peakMb } = await runEcp(databaseUrl, "import-django", file);
    const keys = await withConnection(databaseUrl, (client) => client.query("SELECT FROM keys"));
    assert.equal(keys.rowCount, size);
    const cells = [size, json.length / 1e6, seconds, peakMb].map((it) => it.toFixed(0));
    console.log(`| ${cells.join(" | ")} |`);
  }
}
