// A site that had every feature, after all of them were removed.
import { beforeAll, expect, inject, test, vi } from "vitest";
import { listKeptActions } from "@/lib/server/accounts/account";
import { finishBackgroundWork } from "@/lib/server/background";
import { database } from "@/lib/server/database";
import { refreshTrustSometimes } from "@/lib/server/keys/trust";
import { hasPasskey } from "@/lib/server/sign-in/passkey-rules";
import { cleanUp } from "@/lib/server/storage/cleanup";
import { addDatabase } from "@/test/support/database";
import { at, isLive, outcome, signIn } from "@/test/support/in-process";
import type { Issued } from "@/test/support/openssl-ca";
import { keyOf } from "@/test/support/publisher";
import { restoreReleasedSite } from "@/test/support/released-site";
import { authenticate } from "../../lib/server/sign-in/authenticate";
import { issueChallenge } from "../../lib/server/sign-in/challenges";
import { pool } from "../../lib/server/storage/database-pool";
import { examine } from "../commands/doctor";
import site from "./fixtures/version-2/site.json";
import { migrate } from "./migrations";

vi.mock("@/features/server", () => ({ features: {}, featureTables: {} }));
vi.mock("@/features/commands", () => ({ commandFeatures: [] }));

beforeAll(async () => {
  const url = await addDatabase(inject("templateUrl"));
  await restoreReleasedSite(url, "version-2/site.sql");
  await migrate(url);
  vi.stubEnv("DATABASE_URL", url).stubEnv("AUTH_SECRET", site.secret);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(site.time) + 60_000 });
  return () => void vi.useRealTimers();
});

const { password, people, tokens } = site;
const signInAs = (username: "ada" | "good") =>
  outcome(signIn({ username, password, key: keyOf(people[username] as Issued) }));

test("a self-signed key signs in, and an issued one neither signs in nor stays so", async () => {
  expect([await signInAs("ada"), await signInAs("good")]).toEqual(["ok", "feature_removed"]);
  expect(await isLive({ token: tokens.good })).toBe(false);
});

test("a passkey is refused", async () => {
  const id = Buffer.from(site.passkeys.ada.id, "hex").toString("base64url");
  const passkey = { id, client_data: "a", authenticator_data: "a" };
  const form = {
    username: "ada",
    password,
    signature: "00",
    passkey,
    ...(await issueChallenge(at())),
  };
  expect(await outcome(authenticate(form, at()))).toBe("feature_removed");
});

test("so is an imported password, and the doctor counts all three", async () => {
  const data = { passwordHash: "pbkdf2_sha256$1$salt$hash" };
  await database().user.updateMany({ where: { username: "ada" }, data });
  expect(await signInAs("ada")).toBe("feature_removed");

  const findings = await examine({
    DATABASE_URL: process.env.DATABASE_URL,
    AUTH_SECRET: site.secret,
    ECP_PASSKEY: "require",
  });
  expect(
    findings.filter(([, subject]) => subject === "Features").map(([, , sentence]) => sentence),
  ).toEqual([
    expect.stringContaining("lets nobody in"),
    expect.stringMatching(/^Issued keys .*: 6\./),
    expect.stringMatching(/^Passkeys .*: 3\./),
    expect.stringMatching(/^Imported passwords .*: 1\./),
  ]);
});

test("they cost no query, and the clean-up leaves their tables alone", async () => {
  const user = await database().user.findFirstOrThrow();
  const query = vi.spyOn(pool(), "query");
  refreshTrustSometimes(new Date());
  await hasPasskey(user.id, new Date());
  await listKeptActions({ user } as never);
  await finishBackgroundWork();
  expect(query).not.toHaveBeenCalled();
  expect(Object.keys(await cleanUp(new Date())).sort()).toEqual([
    "activity",
    "held_files",
    "nonces",
    "rate_limits",
    "reset_links",
    "sessions",
  ]);
});
