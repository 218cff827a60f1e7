// The thief has a copy of a cookie that is seconds old, and nothing else.
import { once } from "node:events";
import http from "node:http";
import { expect, test } from "vitest";
import { makeKey, PASSWORD } from "../support/accounts";
import { Client, signUp, type TestUser } from "../support/client";
import { callAction } from "../support/server-actions";
import { startSite, verdict } from "../support/site";

const site = await startSite({ ECP_CHALLENGES_PER_MINUTE: "1000" });
const password = PASSWORD;

const keyIdOf = async ({ id }: TestUser, name: string) =>
  (await site.sql("SELECT id FROM keys WHERE user_id = $1 AND name = $2", id, name))[0].id;

async function addSpare({ client, username }: TestUser) {
  const key = await client.enrolment(await makeKey(username));
  return callAction(client, "addKeyAction", { name: "Spare", password, ...key });
}

test("it adds no key, revokes none, gets no codes and deletes nothing, even just after fresh proof", async () => {
  const owner = await signUp(site.url);
  await addSpare(owner);
  await callAction(owner.client, "confirmIdentityAction", {
    password,
    ...(await owner.client.prove(owner.key)),
  });
  const thief = owner.client.copy();
  const attempts = {
    addKeyAction: { name: "Mine", ...(await thief.enrolment(await makeKey(owner.username))) },
    revokeKeyAction: { id: await keyIdOf(owner, "Spare") },
    renewRecoveryCodesAction: {},
    deleteAccountAction: {},
  };
  for (const [name, input] of Object.entries(attempts)) {
    expect((await callAction(thief, name, input)).code, name).toBe("password_required");
    expect((await callAction(thief, name, { ...input, password: "a guess" })).code, name).toBe(
      "wrong_password",
    );
  }
  const guess = () => callAction(thief, "deleteAccountAction", { password: "a guess" });
  expect([(await guess()).code, (await guess()).code]).toEqual([
    "wrong_password",
    "too_many_attempts",
  ]);
  expect(
    await site.sql("SELECT FROM keys WHERE user_id = $1 AND revoked_at IS NULL", owner.id),
  ).toHaveLength(2);
});

test("after it has swapped the key, the password and a code bring the owner back, and end it", async () => {
  const owner = await signUp(site.url);
  const [thief, thiefs] = [owner.client.copy(), await makeKey(owner.username)];
  const body = new URLSearchParams({ certificate: thiefs.certificate });
  expect(await verdict(thief.fetch("/ecp/certificate/", { method: "POST", body }))).toBe("200");
  await callAction(thief, "endOtherSessionsAction");
  const guesses = { ...owner, key: thiefs, password: "a guess" };
  for (let count = 0; count < 5; count++) await new Client(site.url).signIn(guesses);
  expect(await owner.client.meStatus()).toBe(401);

  const client = new Client(site.url);
  const form = {
    username: owner.username,
    password,
    code: owner.codes[0],
    ...(await client.enrolment(owner.key)),
  };
  expect(await verdict(client.postJson("/ecp/recover/key/", form))).toBe("200");
  expect([await thief.meStatus(), await thief.signIn(guesses)]).toEqual([401, "invalid_signature"]);
  expect(await client.signIn(owner)).toBe("ok");
});

test("a swap that it began before the owner's remedy cannot be finished after it", async () => {
  const owner = await signUp(site.url);
  const { certificate } = await makeKey(owner.username);
  const request = http.request(`${site.url}/ecp/certificate/`, {
    method: "POST",
    headers: { cookie: owner.client.cookie, "content-type": "application/x-www-form-urlencoded" },
  });
  const answered = once(request, "response");
  // The guard writes the time of an idle sign-in, which shows that the request has passed it.
  const idle = "UPDATE sessions SET last_seen_at = last_seen_at - interval '5 min'";
  await site.sql(`${idle} WHERE user_id = $1`, owner.id);
  request.write("certificate=");
  const seen = "SELECT FROM sessions WHERE user_id = $1 AND last_seen_at >= created_at";
  await expect.poll(() => site.sql(seen, owner.id), { timeout: 10_000 }).toHaveLength(1);

  await callAction(owner.client, "endOtherSessionsAction");
  request.end(encodeURIComponent(certificate));
  const [response] = await answered;
  expect([response.resume().statusCode, await owner.client.signIn(owner)]).toEqual([401, "ok"]);
});

test.each<[string, (owner: TestUser) => Promise<unknown[]>]>([
  [
    "changePasswordAction",
    async () => [{ currentPassword: password, newPassword: `${password}!`, endOthers: true }],
  ],
  ["endOtherSessionsAction", async () => []],
  [
    "addKeyAction",
    async ({ client, username }) => [
      { name: "Spare", password, ...(await client.enrolment(await makeKey(username))) },
    ],
  ],
  ["renewRecoveryCodesAction", async () => [{ password }]],
  [
    "endSessionAction",
    async (owner) => {
      await new Client(site.url).signIn(owner);
      return site.sql(
        "SELECT id FROM sessions WHERE user_id = $1 ORDER BY created_at DESC LIMIT 1",
        owner.id,
      );
    },
  ],
  [
    "revokeKeyAction",
    (owner) => addSpare(owner).then(async () => [{ id: await keyIdOf(owner, "Spare"), password }]),
  ],
])("it is dead after %s, and the owner stays signed in", async (remedy, prepare) => {
  const owner = await signUp(site.url);
  const args = await prepare(owner);
  const thief = owner.client.copy();
  expect(await callAction(owner.client, remedy, ...args)).toMatchObject({ ok: true });
  expect([await thief.meStatus(), await owner.client.meStatus()]).toEqual([401, 200]);
});

test("a poll of /api/auth/session that crosses a remedy leaves the owner's new cookie alone", async () => {
  const { client } = await signUp(site.url);
  const poll = client.copy();
  const setsCookie = async (answer: Promise<Response>) =>
    (await answer).headers.getSetCookie().some((line) => line.includes("session-token"));
  expect(await setsCookie(poll.fetch("/api/auth/session"))).toBe(false);
  await callAction(client, "endOtherSessionsAction");
  expect(await setsCookie(poll.fetch("/api/auth/session"))).toBe(false);
  expect(await setsCookie(poll.postToAuth("session"))).toBe(false);
});
