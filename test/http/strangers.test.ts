// These find the app's own pages, routes and actions too, so that a forgotten guard fails here.
import { expect, test } from "vitest";
import { listAppFiles } from "@/lib/config/app-files";
import { PUBLIC_ACTIONS } from "../public-actions";
import { Client, signUp } from "../support/client";
import { addressOf, ALL_ACTIONS, postAction } from "../support/server-actions";
import { startSite, verdict } from "../support/site";

const site = await startSite();
const stranger = new Client(site.url);
stranger.cookies.set("authjs.session-token", "made-up");

const protectedFiles = (kind: string) =>
  listAppFiles(".").filter((file) => file.isInProtected && file.kind === kind);

test("each protected page leads to the login page", async () => {
  // An intercepting page has no address of its own.
  const pages = protectedFiles("page").filter(({ name }) => !name.includes("/(."));
  expect(pages.length).toBeGreaterThan(0);
  for (const address of pages.map(({ name }) => `${addressOf(name)}?a=1`)) {
    const login = `/login?${new URLSearchParams({ next: address })}`;
    const { status, headers } = await stranger.fetch(address);
    expect([status, headers.get("location")]).toEqual([307, login]);
    // A link asks for the page's data, which holds the redirect.
    const data = await stranger.fetch(address, { headers: { rsc: "1" }, redirect: "follow" });
    expect(data.url + (await data.text())).toContain("/login?next=");
  }
});

test("each protected route handler refuses", async () => {
  for (const { name } of protectedFiles("route")) {
    for (const method of ["GET", "POST", "PUT", "PATCH", "DELETE"]) {
      const { status, headers } = await stranger.fetch(addressOf(name), { method });
      const isSentToLogin = headers.get("location")?.includes("/login");
      if (!isSentToLogin) expect([401, 403, 405], `${method} ${name}`).toContain(status);
    }
  }
  expect(await verdict(stranger.fetch("/api/me"))).toBe("401 signed_out");
});

test("each server action refuses, unless test/public-actions.ts lists it", async () => {
  const isPublic = ({ file, name }: { file: string; name: string }) =>
    PUBLIC_ACTIONS.includes(file) || PUBLIC_ACTIONS.includes(`${file}#${name}`);
  // A "use cache" function is listed too, but no browser learns its id unless a page hands it over.
  const actions = ALL_ACTIONS.filter(({ name }) => !name.startsWith("$$RSC_SERVER_CACHE_"));
  const served = [];
  for (const action of actions.filter((it) => !isPublic(it))) {
    for (const page of action.pages) {
      const response = await postAction(stranger, { ...action, pages: [page] }, "[{}]");
      const isSentToLogin = response.headers.get("x-action-redirect")?.startsWith("/login");
      if (isSentToLogin || (await response.text()).includes('"code":"signed_out"')) continue;
      served.push(`${action.file}#${action.name}`);
    }
  }
  expect(served, "Guard these, or list them in test/public-actions.ts").toEqual([]);
});

test("someone who is signed in gets past the same guards", async () => {
  const { client } = await signUp(site.url);
  expect(await verdict(client.fetch("/account/keys"))).toBe("200");
});
