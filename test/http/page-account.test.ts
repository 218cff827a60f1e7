import { expect, test } from "vitest";
import { Client, signUp } from "../support/client";
import { ALL_ACTIONS, callAction } from "../support/server-actions";
import { startSite, verdict } from "../support/site";

const site = await startSite();
const [shown, current] = [await signUp(site.url), await signUp(site.url, "Олена")];

/** A page that states this account, in a browser that holds the cookie of `current`. */
function pageOf(account: string) {
  const page = current.client.copy();
  page.headers = { ...page.headers, "x-ecp-account": account };
  return page;
}

test("no action of the kit's runs for another account than its page showed", async () => {
  const actions = ALL_ACTIONS.filter(({ file }) => /^(lib|features)\//.test(file));
  expect(actions.length).toBeGreaterThan(0);
  for (const action of actions) {
    const { code } = await callAction(pageOf(shown.id), action, { password: current.password });
    expect(code, action.name).toBe("other_account");
  }
});

test("nor does a guarded route, or sign-out", async () => {
  const page = pageOf(shown.id);
  expect(await verdict(page.fetch("/ecp/keys/"))).toBe("409 other_account");
  expect(await verdict(page.postJson("/ecp/certificate/", {}))).toBe("409 other_account");
  expect(await verdict(page.postToAuth("signout"))).toBe("409 other_account");
  expect(await current.client.meStatus()).toBe(200);
});

test("a page whose sign-in has ended can still sign out", async () => {
  const page = new Client(site.url, { "x-ecp-account": shown.id });
  expect(await verdict(page.postToAuth("signout"))).toBe("302");
});

test("a page is not given the other account's content, but the way to sign in", async () => {
  const response = await pageOf(shown.id).fetch("/dashboard");
  expect(response.headers.get("location")).toBe("/login?next=%2Fdashboard");
  expect(await response.text()).not.toContain(current.username);
});

test.each([
  ["its id", () => current.id, 200],
  ["its name, as such", () => `name:${encodeURIComponent(current.username)}`, 200],
  ["another's name", () => `name:${shown.username}`, 409],
  ["nothing", () => "", 409],
  ["nonsense", () => "name:%", 409],
])("a page that states %s", async (_what, account, status) => {
  expect(await pageOf(account()).meStatus()).toBe(status);
});

test("any page can ask who is signed in now", async () => {
  const ask = async (client: Client) => (await client.fetch("/ecp/account/")).json();
  expect(await ask(pageOf(shown.id))).toEqual({ id: current.id, username: current.username });
  expect(await ask(new Client(site.url))).toBeNull();
});

test("a change can state its account in the referrer, and a link cannot", async () => {
  const referer = `${site.url}/notes?ecp-account=${shown.id}`;
  const headers = { referer, origin: site.url };
  expect(await verdict(current.client.postJson("/ecp/certificate/", {}, headers))).toBe(
    "409 other_account",
  );
  expect(await verdict(current.client.fetch("/api/me", { headers: { referer } }))).toBe("200");
});
