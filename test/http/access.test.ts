import { expect, test } from "vitest";
import { listAppFiles } from "@/lib/config/app-files";
import { makeKey } from "../support/accounts";
import { Client, signUp, type TestUser } from "../support/client";
import { ACTIONS, addressOf, callAction, postAction } from "../support/server-actions";
import { startSite, verdict } from "../support/site";

const site = await startSite({ ECP_CHALLENGES_PER_MINUTE: "1000" });

const PAGES = listAppFiles(".")
  .filter(({ name }) => /^app\/\(protected\)\/account\/.*page\.tsx$/.test(name))
  .map(({ name }) => addressOf(name));

/** All that the database holds about a user. */
async function rowsOf({ id }: TestUser) {
  const rows = [await site.sql("SELECT * FROM users WHERE id = $1", id)];
  for (const table of ["keys", "sessions", "recovery_codes", "activity", "receipts"]) {
    rows.push(await site.sql(`SELECT * FROM ${table} WHERE user_id = $1 ORDER BY 1, 2`, id));
  }
  return rows;
}

async function createVictim() {
  const user = await signUp(site.url);
  const spare = await makeKey(user.username);
  await callAction(user.client, "addKeyAction", {
    name: "Victim's spare",
    password: user.password,
    ...(await user.client.enrolment(spare)),
  });
  const [{ id: sessionId, key_id: keyId }] = await site.sql(
    "SELECT * FROM sessions WHERE user_id = $1",
    user.id,
  );
  return { ...user, sessionId, keyId };
}

test("after ten minutes, every account action but these two needs both factors again", async () => {
  const { client, id } = await signUp(site.url);
  await site.sql(
    "UPDATE sessions SET proved_at = proved_at - interval '601 seconds' WHERE user_id = $1",
    id,
  );
  const served = [];
  for (const name of Object.keys(ACTIONS)) {
    if ((await callAction(client, name, {})).code !== "fresh_proof_required") served.push(name);
  }
  expect(served.sort()).toEqual(["confirmIdentityAction", "renameKeyAction"]);
});

test("no page or route shows a user what is another's", async () => {
  const [victim, { client }] = [await createVictim(), await signUp(site.url)];
  const traces = [victim.username, victim.key.fingerprint, victim.sessionId, "s spare"];
  const read = async (reader: Client) =>
    (await Promise.all(PAGES.map(async (page) => (await reader.fetch(page)).text()))).join();
  const [own, foreign] = [await read(victim.client), await read(client)];
  expect(traces.filter((trace) => own.includes(trace))).toEqual(traces);
  expect(traces.filter((trace) => foreign.includes(trace))).toEqual([]);

  const path = `/ecp/keys/${victim.keyId}/certificate`;
  expect(await verdict(victim.client.fetch(path))).toBe("200");
  expect(await verdict(client.fetch(path))).toBe("404 not_found");
  expect(await verdict(new Client(site.url).fetch(path))).toBe("403 signed_out");
});

test("no server action lets a user change what is another's", async () => {
  const [victim, user] = [await createVictim(), await signUp(site.url)];
  const { client, password } = user;
  const before = await rowsOf(victim);
  const passwords = {
    currentPassword: user.password,
    newPassword: "some new words",
    endOthers: true,
  };

  // Each action, with the victim's ids where it takes any, and how it must end.
  const attempts: Record<string, [string, ...object[]]> = {
    renameKeyAction: ["not_found", { id: victim.keyId, name: "Mine" }],
    renewKeyAction: ["not_found", { id: victim.keyId, ...(await client.enrolment(user.key)) }],
    revokeKeyAction: ["not_found", { id: victim.keyId, password }],
    addKeyAction: [
      "invalid_certificate",
      { name: "Mine", password, ...(await client.enrolment(await makeKey(victim.username))) },
    ],
    endSessionAction: ["not_found", { id: victim.sessionId }],
    confirmIdentityAction: [
      "invalid_signature",
      { username: victim.username, password: victim.password, ...(await client.prove(victim.key)) },
    ],
    confirmAheadAction: ["wrong_password", { password: "not the password" }],
    changePasswordAction: ["ok", { ...passwords, userId: victim.id }],
    endOtherSessionsAction: ["ok"],
    renewRecoveryCodesAction: ["ok", { password: passwords.newPassword }],
    deleteAccountAction: ["ok", { password: passwords.newPassword }],
  };
  expect(Object.keys(attempts).sort()).toEqual(Object.keys(ACTIONS).sort());
  for (const [name, [expected, ...args]] of Object.entries(attempts)) {
    expect((await callAction(client, name, ...args)).code ?? "ok", name).toBe(expected);
  }
  expect(await rowsOf(victim)).toEqual(before);
});

test("a server action from another origin does not run", async () => {
  const { client } = await signUp(site.url);
  const response = postAction(client, "deleteAccountAction", "[]", {
    origin: "https://elsewhere.test",
  });
  expect(await verdict(response)).toBe("403 cross_origin");
  expect(await client.meStatus()).toBe(200);
});

test("a form that is sent without JavaScript after the sign-in has ended leads to the login page", async () => {
  const body = new FormData();
  body.set(`$ACTION_ID_${ACTIONS.renameKeyAction!.id}`, "");
  const response = await new Client(site.url).fetch("/account/keys?a=1", { method: "POST", body });
  expect([response.status, response.headers.get("location")]).toEqual([
    303,
    "/login?next=%2Faccount%2Fkeys%3Fa%3D1",
  ]);
});
