import { randomBytes } from "node:crypto";
import { afterEach, expect, inject, test, vi } from "vitest";
import { addDatabase } from "@/test/support/database";
import { readBasePath } from "../launcher/project";
import { freePort } from "../launcher/ports";
import { examine } from "./doctor";

const healthy = {
  DATABASE_URL: process.env.DATABASE_URL,
  AUTH_SECRET: randomBytes(32).toString("base64"),
};

async function complaints(changes: Record<string, string> = {}): Promise<string[]> {
  const findings = await examine({ ...healthy, ...changes });
  return findings.filter(([verdict]) => verdict !== "ok").map((finding) => finding.join(" "));
}

afterEach(() => vi.useRealTimers());

test("a healthy set-up passes all five checks", async () => {
  expect((await examine(healthy)).map(([verdict, subject]) => `${verdict} ${subject}`)).toEqual([
    "ok Settings",
    "ok Secret",
    "ok Database",
    "ok Migrations",
    "ok Clock",
  ]);
});

test("one run reports a bad setting, a misspelt one and a database out of reach", async () => {
  const found = await complaints({
    ECP_CERTIFICATE_DAYS: "soon",
    ECP_CERTIFICAT_DAYS: "30",
    DATABASE_URL: `postgres://app:hunter2@127.0.0.1:${await freePort()}/app`,
  });

  expect(found).toEqual([
    expect.stringContaining("FAIL Settings ECP_CERTIFICATE_DAYS must be a whole number"),
    expect.stringContaining("warn Settings ECP_CERTIFICAT_DAYS is not a setting"),
    expect.stringContaining("FAIL Database DATABASE_URL: The database cannot be reached"),
  ]);
  expect(found.join()).not.toContain("hunter2");
});

test.each([
  "Zq3vN8xK",
  "a".repeat(40),
  "Zq3vN8xK1m".repeat(4),
  "please-change-me-before-going-live",
])("the secret %s is called weak", async (AUTH_SECRET) => {
  expect(await complaints({ AUTH_SECRET })).toEqual([
    expect.stringMatching(/^FAIL Secret .*openssl rand/),
  ]);
});

test("pending migrations are reported, and left pending", async () => {
  const empty = { DATABASE_URL: await addDatabase(inject("templateUrl")) };
  const pending = [expect.stringMatching(/^FAIL Migrations .*npm run db:deploy/)];

  expect(await complaints(empty)).toEqual(pending);
  expect(await complaints(empty)).toEqual(pending);
});

test("a clock that differs from the database's is reported", async () => {
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 120_000 });

  expect(await complaints()).toEqual([expect.stringMatching(/^FAIL Clock .*NTP/)]);
});

test("a path in AUTH_URL is reported, unless it is Auth.js's or the app's own", async () => {
  const own = `https://example.com${await readBasePath()}`;

  for (const AUTH_URL of [own, `${own}/`, `${own}/api/auth`]) {
    expect(await complaints({ AUTH_URL })).toEqual([]);
  }
  expect(await complaints({ AUTH_URL: "https://example.com/elsewhere/api/auth" })).toEqual([
    expect.stringMatching(/^warn Settings AUTH_URL's path \/elsewhere is ignored/),
  ]);
});
