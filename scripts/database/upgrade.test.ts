// What version 1.0.0 stored and handed out must keep working after every later migration.
import { beforeAll, expect, inject, test, vi } from "vitest";
import { openKeyFile } from "@/lib/keys/open-key-file";
import { signChallenge } from "@/lib/keys/signature";
import { recoverKey, recoverPassword } from "@/lib/server/recovery/recover";
import { checkResetLink } from "@/lib/server/recovery/reset-links";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import { makeKey } from "@/test/support/accounts";
import { addDatabase } from "@/test/support/database";
import { at, enrolment, isLive, signIn } from "@/test/support/in-process";
import { releasedFile, restoreReleasedSite } from "@/test/support/released-site";
import site from "./fixtures/site.json";
import { migrate } from "./migrations";

const { zoe, bob } = site;

beforeAll(async () => {
  const url = await addDatabase(inject("templateUrl"));
  await restoreReleasedSite(url);
  await migrate(url);
  vi.stubEnv("DATABASE_URL", url).stubEnv("AUTH_SECRET", site.secret);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(site.time) + 60_000 });
  return () => void vi.useRealTimers();
});

async function prove({ file, passphrase }: { file: string; passphrase: string }) {
  const { privateKey } = await openKeyFile(releasedFile(file), passphrase);
  const { nonce, nonce_id } = await issueChallenge(at());
  return { nonce_id, signature: await signChallenge(privateKey, nonce) };
}

test("a sign-in and a reset link from before the upgrade still hold", async () => {
  expect(await isLive(zoe)).toBe(true);
  expect(await checkResetLink(bob.resetToken, at())).toMatchObject({ username: bob.username });
});

test("recovery codes replace a lost password, and then a lost key", async () => {
  const { username, codes } = bob;
  const password = "four other plain words";
  const key = await makeKey(username);

  const proof = await prove(bob);
  await recoverPassword({ username, code: codes[0]!, new_password: password, ...proof }, at());
  await recoverKey({ username, code: codes[1]!, password, ...(await enrolment(key)) }, at());

  expect(await isLive(await signIn({ username, password, key }))).toBe(true);
});
