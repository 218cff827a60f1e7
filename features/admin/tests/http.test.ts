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
async function tryAll({ client, password }: TestUser, input: object) {
  const outcomes: Record<string, string> = {};
  for (const name of Object.keys(ACTIONS).sort()) {
    outcomes[name] =
      (await callAction(client, ACTIONS[name]!, { password, ...input })).code ?? "ok";
  }
  expect(Object.keys(outcomes)).toHaveLength(8);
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
  const byCookie = await tryAll(admin, { ...input, password: undefined });
  expect(new Set(Object.values(byCookie))).toEqual(new Set(["password_required"]));

  await site.sql("UPDATE sessions SET proved_at = '2020-01-01' WHERE user_id = $1", admin.id);
  expect(new Set(Object.values(await tryAll(admin, input)))).toEqual(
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
