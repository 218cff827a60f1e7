import { expect, test } from "vitest";
import { signUp, type TestUser } from "@/test/support/client";
import { actionsIn, callAction } from "@/test/support/server-actions";
import { startSite } from "@/test/support/site";

const site = await startSite();
const ACTIONS = actionsIn(/^features\/admin\/server\/actions\.ts$/);

async function createAdmin() {
  const admin = await signUp(site.url);
  await site.sql("INSERT INTO role_grants VALUES ($1, 'admin')", admin.id);
  return admin;
}

const act = ({ client, password }: TestUser, name: string, input: object) =>
  callAction(client, ACTIONS[name]!, { password, ...input });

test.each(["disableUserAction", "removeRoleAction"])(
  "%s ends an administrator's links, and two cannot do it to each other at once",
  async (name) => {
    const pair = [await createAdmin(), await createAdmin()];
    const { username } = await signUp(site.url);
    for (const admin of pair) await act(admin, "inviteAction", { username: `${admin.username}.1` });
    for (const admin of pair) await act(admin, "inviteAction", { username: `${admin.username}.2` });
    const results = await Promise.all(
      pair.flatMap((admin, index) => [
        act(admin, name, { username: pair[1 - index]!.username, role: "admin" }),
        act(admin, "resetLinkAction", { username }),
      ]),
    );
    expect([results[0].ok, results[2].ok].sort()).toEqual([false, true]);

    const [winner, loser] = results[0].ok ? pair : pair.toReversed();
    const linksOf = (table: string, { id }: TestUser) =>
      site.sql(`SELECT FROM ${table} WHERE issuer_id = $1`, id);
    expect(await linksOf("invite_links", winner!)).toHaveLength(2);
    expect(await linksOf("invite_links", loser!)).toHaveLength(0);
    expect(await linksOf("reset_links", loser!)).toHaveLength(0);
  },
);
