import { expect, test } from "vitest";
import { makeAccount, PASSPHRASE } from "@/test/support/accounts";
import { Client } from "@/test/support/client";
import { runEcp } from "@/test/support/run-ecp";
import { startSite, verdict } from "@/test/support/site";

const site = await startSite({ ECP_REGISTRATION: "invite" });

test("every form of registration is a 403, and no page offers it", async () => {
  const client = new Client(site.url);
  const account = await makeAccount();
  const { username, password } = account;
  for (const answer of [
    client.register(account),
    client.postJson("/ecp/register/", { username, password, key_password: PASSPHRASE }),
    client.postJson("/ecp/register", {}),
    client.postJson("/ecp/register/check/", { username, password }),
  ]) {
    expect(await verdict(answer)).toBe("403 registration_closed");
  }
  expect((await client.fetch("/register")).status).toBe(403);
  expect(await (await client.fetch("/login")).text()).not.toContain("/register");
  expect(await site.sql("SELECT FROM users")).toEqual([]);
});

test("the command's link creates the account, once", async () => {
  const account = await makeAccount("Олена");
  const output = await runEcp(site.databaseUrl, "users", "invite", "Олена", "--origin", site.url);
  const link = new URL(output.split("\n")[1]!);
  expect(link.origin + link.pathname).toBe(`${site.url}/invite`);

  const client = new Client(site.url);
  const form = { token: link.hash.slice(1), password: account.password, username: "root" };
  const accept = async () =>
    verdict(client.postJson("/ecp/invite/", { ...form, ...(await client.enrolment(account.key)) }));
  expect([await accept(), await accept()]).toEqual(["201", "400 invitation_invalid"]);
  expect(await (await client.fetch("/api/me")).json()).toMatchObject({ username: "Олена" });
  expect(await client.signIn(account)).toBe("ok");
  expect(site.output()).not.toContain(form.token);
});
