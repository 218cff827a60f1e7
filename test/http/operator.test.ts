import { expect, test } from "vitest";
import { makeKey } from "../support/accounts";
import { Client, signUp } from "../support/client";
import { runEcp } from "../support/run-ecp";
import { startSite, verdict } from "../support/site";

const site = await startSite();

const ecp = (...args: string[]) => runEcp(site.databaseUrl, ...args);

test("an operator disables, lists, enables, signs out and deletes a user", async () => {
  const [user, other] = [await signUp(site.url, "Олена"), await signUp(site.url, "other")];
  const { client } = user;

  await ecp("users", "disable", "олена");
  expect([await client.meStatus(), await client.signIn(user)]).toEqual([401, "account_disabled"]);
  expect(await ecp("users", "list")).toMatch(/^active +1 .* other\ndisabled +1 .* Олена\n/m);

  await ecp("users", "enable", "Олена");
  expect([await client.meStatus(), await client.signIn(user)]).toEqual([401, "ok"]);

  expect(await ecp("users", "sign-out", "Олена")).toBe("Олена: sign-ins ended: 1.\n");
  expect(await client.meStatus()).toBe(401);

  await ecp("users", "delete", "Олена");
  expect([await client.signIn(user), await other.client.meStatus()]).toEqual([
    "invalid_signature",
    200,
  ]);
  expect(await ecp("cleanup")).toMatch(/^nonces: 5 deleted$/m);
});

test("a reset link lets someone who lost everything enrol again, once", async () => {
  const { username } = await signUp(site.url);
  const link = new URL(
    (await ecp("users", "reset", username, "--origin", site.url)).split("\n")[1]!,
  );
  expect(link.origin + link.pathname).toBe(`${site.url}/reset`);

  const [client, key, password] = [new Client(site.url), await makeKey(username), "some new words"];
  const reset = async () =>
    verdict(
      client.postJson("/ecp/reset/", {
        token: link.hash.slice(1),
        password,
        ...(await client.enrolment(key)),
      }),
    );
  expect([await reset(), await reset()]).toEqual(["200", "400 reset_link_invalid"]);
  expect(await client.signIn({ username, password, key })).toBe("ok");
});

test("an operator lists links, without their secrets, and cancels them", async () => {
  const { username, client } = await signUp(site.url);
  const token = (await ecp("users", "reset", username)).trim().split("#")[1]!;
  expect(await ecp("users", "links")).toMatch(
    new RegExp(`^KIND +UNTIL +USERNAME\\nreset +[\\d-]+T[\\d:.]+Z +${username}\\n$`),
  );
  expect(await ecp("users", "cancel-link", username)).toBe(`${username}: link cancelled.\n`);
  expect(await verdict(client.postJson("/ecp/reset/check/", { token }))).toBe(
    "400 reset_link_invalid",
  );
  await expect(ecp("users", "cancel-link", username)).rejects.toThrow(/no pending link/);
});
