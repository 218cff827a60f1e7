import { expect, test, vi } from "vitest";
import { makeAccount, PASSPHRASE } from "@/test/support/accounts";
import { at, createUser, isLive, outcome, register, signIn } from "@/test/support/in-process";
import { database } from "../database";
import { issueResetLink } from "../recovery/reset-links";
import { issueChallenge } from "../sign-in/challenges";
import { cleanUp, sweepSometimes } from "./cleanup";

const storeExpiredNonces = (count: number) => database().$executeRaw`
  INSERT INTO nonces (id, value, expires_at)
  SELECT -n, '', '2000-01-01' FROM generate_series(1, ${count}::int) n`;

test("the clean-up deletes what is used or expired, counts it, and keeps the rest", async () => {
  const user = await createUser();
  await register({ ...(await makeAccount()), key_password: PASSPHRASE }, at());
  await issueChallenge(at());
  await issueResetLink(user, at());
  const pending = { sessionId: user.session.id, action: "Pay", input: "{}", text: "" };
  await database().pendingAction.create({ data: { ...pending, expiresAt: at(300).now } });
  await storeExpiredNonces(2500);

  const link = { foldedUsername: "a", username: "a", tokenHash: "", expiresAt: at(3600).now };
  await database().inviteLink.create({ data: link });
  const nothing = {
    nonces: 0,
    rate_limits: 0,
    held_files: 0,
    pending_actions: 0,
    reset_links: 0,
    invite_links: 0,
    sessions: 0,
    activity: 0,
    revocations: 0,
    known_certificates: 0,
  };
  expect(await cleanUp(at().now)).toEqual({ ...nothing, nonces: 2501 });
  expect(await isLive(user)).toBe(true);
  expect(await cleanUp(at(3601).now)).toEqual({
    nonces: 1,
    rate_limits: 4,
    held_files: 2,
    pending_actions: 1,
    reset_links: 1,
    invite_links: 1,
    sessions: 2,
    activity: 0,
    revocations: 0,
    known_certificates: 0,
  });
  expect(await cleanUp(at(91 * 86_400).now)).toEqual({ ...nothing, activity: 3 });
  expect(await outcome(signIn(user))).toBe("ok");
});

test("a batch is swept at the first request, then at each hundredth, or after a minute", async () => {
  await storeExpiredNonces(2500);
  const left = () => database().nonce.count({ where: { id: { lt: 0 } } });
  for (const [requests, seconds, expected] of [
    [1, 0, 1500],
    [100, 0, 500],
    [1, 120, 0],
  ] as const) {
    for (let count = 0; count < requests; count++) sweepSometimes(at(seconds).now);
    await vi.waitFor(async () => expect(await left()).toBe(expected), 10_000);
  }
});
