import { expect, test } from "vitest";
import { features } from "@/features/server";
import { signUp, type TestUser } from "@/test/support/client";
import { runEcp } from "@/test/support/run-ecp";
import { actionsIn, callAction } from "@/test/support/server-actions";
import { startSite, verdict } from "@/test/support/site";

const site = await startSite();
const ACTIONS = actionsIn(/^features\/admin\/server\/actions\.ts$/);

async function createAdmin() {
  const admin = await signUp(site.url);
  await site.sql("INSERT INTO role_grants VALUES ($1, 'admin')", admin.id);
  return admin;
}

/** How each action of the admin page ends. */
async function tryAll({ client, password }: TestUser, input: object, invitee?: string) {
  const outcomes: Record<string, string> = {};
  for (const name of Object.keys(ACTIONS).sort()) {
    if (invitee && name === "inviteAction" && !features.inviter) continue;
    const invited = invitee && name === "inviteAction" && { username: invitee };
    outcomes[name] =
      (await callAction(client, ACTIONS[name]!, { password, ...input, ...invited })).code ?? "ok";
  }
  expect(Object.keys(ACTIONS)).toHaveLength(8);
  return outcomes;
}

test("a role opens the page, and closes it, within the same sign-in", async () => {
  const { client, username } = await signUp(site.url);
  const other = await signUp(site.url);
  const visit = async (headers = {}) => {
    const response = await client.fetch(`/admin?name=${other.username.slice(5)}`, { headers });
    return [response.status, (await response.text()).includes(other.username)];
  };
  expect(await visit()).toEqual([403, false]);
  expect((await visit({ rsc: "1" }))[1]).toBe(false);

  await runEcp(site.databaseUrl, "users", "add-role", username, "admin");
  expect(await visit()).toEqual([200, true]);
  await runEcp(site.databaseUrl, "users", "remove-role", username, "admin");
  expect(await visit()).toEqual([403, false]);
});

test("each change needs the role, the password and fresh proof", async () => {
  const [admin, user] = [await createAdmin(), await signUp(site.url)];
  const input = { username: user.username, role: "admin" };
  expect(new Set(Object.values(await tryAll(user, input)))).toEqual(new Set(["forbidden"]));
  const byCookie = await tryAll(admin, { ...input, password: undefined }, "newcomer");
  expect(new Set(Object.values(byCookie))).toEqual(new Set(["password_required"]));

  await site.sql("UPDATE sessions SET proved_at = '2020-01-01' WHERE user_id = $1", admin.id);
  expect(new Set(Object.values(await tryAll(admin, input, "newcomer")))).toEqual(
    new Set(["fresh_proof_required"]),
  );
});

test("each change is logged with who made it, and its user sees the name but no address", async () => {
  const [admin, user] = [await createAdmin(), await signUp(site.url)];
  await tryAll(admin, { username: user.username, role: "editor" });

  const by = `by ${admin.username}`;
  const entries = await site.sql(
    "SELECT type, detail, address FROM activity WHERE user_id = $1 ORDER BY id OFFSET 1",
    user.id,
  );
  expect(entries.map((entry) => Object.values(entry).join("|"))).toEqual([
    `role_added|editor, ${by}|`,
    `account_disabled|${by}|`,
    `account_enabled|${by}|`,
    `role_removed|editor, ${by}|`,
    `reset_link_issued|${by}|`,
    `sessions_ended|all, ${by}|`,
  ]);
  await expect.poll(() => site.output().split(`"by":"${admin.username}"`).length - 1).toBe(6);
});

test("an administrator cannot lock themselves out, or reset their own account", async () => {
  const admin = await createAdmin();
  expect(await tryAll(admin, { username: admin.username.toUpperCase(), role: "admin" })).toEqual({
    addRoleAction: "ok",
    cancelLinkAction: "not_found",
    disableUserAction: "forbidden",
    enableUserAction: "forbidden",
    inviteAction: features.inviter ? "username_taken" : "not_found",
    removeRoleAction: "forbidden",
    resetLinkAction: "forbidden",
    signOutUserAction: "forbidden",
  });
});

test("a search takes any text as text", async () => {
  const { client } = await createAdmin();
  await signUp(site.url, "wildXcard");
  for (const name of ["%00", "%25", "wild_card", "%5C", "a&name=b", "x".repeat(5000)]) {
    expect(await verdict(client.fetch(`/admin?name=${name}`)), name).toBe("200");
  }
  const finds = async (name: string) =>
    (await (await client.fetch(`/admin?name=${name}`)).text()).includes("wildXcard");
  expect([await finds("DXC"), await finds("wild_card"), await finds("%25")]).toEqual([
    true,
    false,
    false,
  ]);
});

test("bad input is refused before any factor is asked for", async () => {
  const [admin, user] = [await createAdmin(), await signUp(site.url)];
  await site.sql("UPDATE sessions SET proved_at = '2020-01-01' WHERE user_id = $1", admin.id);
  const badRole = { username: user.username, role: "Chief Editor", password: undefined };
  expect(await tryAll(admin, badRole)).toMatchObject({
    addRoleAction: "invalid_role",
    removeRoleAction: "invalid_role",
    inviteAction: features.inviter ? "username_taken" : "not_found",
  });
  expect(await tryAll(admin, { ...badRole, username: "no one", role: "editor" })).toMatchObject({
    disableUserAction: "not_found",
    inviteAction: features.inviter ? "invalid_username" : "not_found",
  });
  expect(new Set(Object.values(await tryAll(user, badRole)))).toEqual(new Set(["forbidden"]));
});

test("a user's page and the site's log are for administrators, and take any input", async () => {
  const [admin, user] = [await createAdmin(), await signUp(site.url)];
  for (const path of [`/admin/users/${user.id}`, `/admin/activity?account=${user.username}`]) {
    const [own, foreign] = [await admin.client.fetch(path), await user.client.fetch(path)];
    expect([own.status, foreign.status]).toEqual([200, 403]);
    expect(await own.text()).toContain("Account created");
  }
  for (const id of ["x", "%00", crypto.randomUUID()]) {
    expect((await admin.client.fetch(`/admin/users/${id}`)).status).toBe(404);
  }
  const values = [
    "%00",
    "%25(%5C",
    "a&NAME=b",
    "0000-01-01",
    "9999-12-31",
    "1e99",
    "x".repeat(300),
  ];
  const filters = {
    "/admin": ["name", "role", "state", "page"],
    "/admin/activity": ["account", "actor", "kind", "from", "to", "page"],
  };
  for (const [path, names] of Object.entries(filters)) {
    for (const value of values) {
      for (const name of names) {
        const address = `${path}?${name}=${value.replace("NAME", name)}`;
        expect((await admin.client.fetch(address)).status, address).toBe(200);
      }
    }
  }
  const refused = await (await admin.client.fetch("/admin/activity?from=2026-02-30")).text();
  expect(refused).toContain("“from” must be a day such as");
});
