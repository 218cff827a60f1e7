import type pg from "pg";
import { commandFeatures } from "@/features/commands";
import { features } from "@/features/server";
import type { Variables } from "../launcher/programs";
import type { Finding } from "./seams";

/** The rows that only a feature can check. */
const NEEDS = [
  ["voucher", "Issued keys", "keys JOIN issued_keys ON key_id = id WHERE revoked_at IS NULL"],
  ["passkeys", "Passkeys", "keys WHERE credential_id IS NOT NULL AND revoked_at IS NULL"],
  ["importedHashes", "Imported passwords", "users WHERE password_hash !~ '^([$]argon2|!$)'"],
] as const;

/** What each feature says of itself, and what is in want of one that was removed. */
export async function checkFeatures(client: pg.Client, given: Variables): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { examine } of commandFeatures) findings.push(...((await examine?.(client)) ?? []));
  if (given.ECP_SELF_SIGNED === "refuse" && !findings.some(([, of]) => of === "Authority")) {
    const sentence = "ECP_SELF_SIGNED=refuse lets nobody in: add an authority.";
    findings.push(["FAIL", "Authority", sentence]);
  }
  if (given.ECP_PASSKEY === "require" && !features.passkeys) {
    findings.push(["FAIL", "Features", "ECP_PASSKEY=require lets nobody in without passkeys."]);
  }
  for (const [, what, table] of NEEDS.filter(([seam]) => !features[seam])) {
    const { rows } = await client.query<{ count: number }>(`SELECT count(*)::int FROM ${table}`);
    const sentence = `${what} that need a removed feature: ${rows[0]?.count}. They are refused.`;
    if (rows[0]?.count) findings.push(["warn", "Features", sentence]);
  }
  return findings;
}
