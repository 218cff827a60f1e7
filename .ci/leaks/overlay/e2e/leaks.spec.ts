import { readFileSync } from "node:fs";
import { Client, signUp } from "../test/support/client";
import { actionsIn, callAction } from "../test/support/server-actions";
import { expect, test, type Site } from "./fixtures";
import { button } from "./steps";

const SECRETS = /SIDEBAR:|TITLE:|SECRET-/;

/** Says that the browser has every layout of /staff already, so that Next.js skips them. */
const FORGED_STATE = JSON.stringify([
  "",
  { children: ["(protected)", { children: ["staff", { children: ["__PAGE__", {}] }] }] },
]);

const HEADERS: Record<string, string>[] = [
  {},
  { rsc: "1" },
  { rsc: "1", "next-url": "/staff/people" },
  { rsc: "1", "next-router-state-tree": encodeURIComponent(FORGED_STATE) },
  { rsc: "1", "next-router-prefetch": "1" },
  { rsc: "1", "next-router-prefetch": "1", "next-router-segment-prefetch": "/_full" },
];

const disguises = (path: string) => [
  path,
  `${path}/`,
  `${path}.rsc`,
  `/${path}`,
  `/%${path.charCodeAt(1).toString(16)}${path.slice(2)}`,
  path.toUpperCase(),
  `/_next/data/${readFileSync(".next/BUILD_ID", "utf8")}${path}.json`,
];

/** Each way of asking for these paths that gives a secret, or a server error. */
async function leaks(client: Client, paths: string[], secrets = SECRETS) {
  const found = [];
  for (const path of paths) {
    for (const headers of HEADERS) {
      // Next.js sends a request for data on to an address with a hash of its headers.
      const first = await client.fetch(path, { headers });
      const isSettled = (first.headers.get("location") ?? "/login").includes("/login");
      const response = isSettled
        ? first
        : await client.fetch(path, { headers, redirect: "follow" });
      const isLeak = secrets.test(await response.text()) || response.status >= 500;
      if (isLeak) found.push(`${path} ${response.status} ${Object.keys(headers)}`);
    }
  }
  return found;
}

const grant = (site: Site, { id }: { id: string }, ...roles: string[]) =>
  site.sql("INSERT INTO role_grants SELECT $1, unnest($2::text[])", id, roles);

const FOR_MEMBERS = ["/members/list", "/acme/board", "/report.csv", "/members/feed"];
const FOR_STAFF = [
  ...["/staff/people", "/staff/1", "/staff/files", "/staff/files/a/b", "/staff/export"],
  ...["/before", "/after/people", "/fallback/a/b/people", "/desk", "/memo"],
];

test("a stranger gets nothing from beneath a guard, however it is asked for", async ({ site }) => {
  test.setTimeout(180_000);
  const paths = [...FOR_MEMBERS, ...FOR_STAFF, "/members/sitemap.xml"];
  expect(await leaks(new Client(site.url), paths.flatMap(disguises))).toEqual([]);
});

test("nor does a user without the role, and one with it gets all", async ({ site, user }) => {
  test.setTimeout(180_000);
  const paths = [...FOR_STAFF.flatMap(disguises), "/card/1"];
  expect(await leaks(user.client, paths, /SIDEBAR:|TITLE:|SECRET-staff/)).toEqual([]);
  for (const path of FOR_STAFF) {
    for (const method of ["GET", "HEAD"]) {
      expect((await user.client.fetch(path, { method })).status, path).toBe(403);
    }
  }
  await grant(site, user, "staff");
  for (const path of [...FOR_MEMBERS, ...FOR_STAFF]) {
    const response = await user.client.fetch(path);
    expect(await response.text(), path).toMatch(SECRETS);
    expect(response.headers.get("cache-control") ?? "", path).not.toMatch(/s-maxage|public/);
  }
  expect(await leaks(user.client, ["/card/1"])).toHaveLength(1);
});

test("nor with the ending that Next.js hides from the proxy", async ({ site, user }) => {
  const stranger = new Client(site.url);
  const paths = [
    "/notes/.rsc",
    "/notes/..rsc",
    "/notes/...rsc",
    "/notes/about.rsc",
    "/notes/.rsc?a",
  ];
  expect(await leaks(stranger, paths)).toEqual([]);
  for (const client of [stranger, user.client]) {
    const response = client.fetch("/staff/export/.rsc", { method: "DELETE", redirect: "follow" });
    expect((await response).status).toBe(404);
  }
  expect((await stranger.fetch("/notes/about")).status).toBe(200);
  expect(await (await user.client.fetch("/notes/1")).text()).toContain("SECRET-note");
});

test("nested layouts add up, and the admin page keeps its list from a sign-in by file", async ({
  site,
  user,
}) => {
  const other = await signUp(site.url);
  await grant(site, user, "staff", "admin");
  const names = new RegExp(`${other.username}|SECRET-`);
  expect(await leaks(user.client, ["/admin", "/staff/vault"], names)).toEqual([]);
  const result = await callAction(user.client, "inviteAction", { username: "someone" });
  expect(result.code).toBe("passkey_required");
});

test("what the proxy does not see never reaches a dynamic segment", async ({ site, user }) => {
  const paths = ["/api/board", "/ecp/board", "/_next/board", "/__nextjs_a/board", "/_next/static"];
  expect(await leaks(new Client(site.url), paths.flatMap(disguises))).toEqual([]);
  for (const path of paths) expect((await user.client.fetch(path)).status, path).toBe(404);
  expect(await user.client.signIn(user)).toBe("ok");
});

test("harmless rewrites and public files serve a stranger", async ({ site }) => {
  for (const path of ["/tools", "/api/status", "/api/old/health", "/icon", "/logo.svg"]) {
    expect((await new Client(site.url).fetch(path)).status, path).toBe(200);
  }
});

test("a refusal is the kit's page, at the address asked for", async ({
  page,
  signedIn,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 403/);
  const heading = page.getByRole("heading", { name: "Not allowed" });
  await page.goto(`${site.url}/acme`);
  await page.getByRole("link", { name: "People" }).click();
  await expect(heading).toBeVisible();
  await expect(page).toHaveURL(`${site.url}/staff/people`);
  await expect(button(page, "Sign out")).toBeVisible();

  await page.goto(`${site.url}/desk`);
  await expect(heading).toBeVisible();
  await signedIn.client.postToAuth("signout");
  await page.goto(`${site.url}/members/list`);
  await expect(page).toHaveURL(`${site.url}/login?next=%2Fmembers%2Flist`);
});

test("a remedy that redirects ends the cookie's copies", async ({ page, signedIn, site }) => {
  await page.goto(`${site.url}/remedy`);
  await expect(button(page, "Sign out")).toBeEnabled();
  await button(page, "Remedy and go").click();
  await expect(page).toHaveURL(`${site.url}/dashboard`);
  expect(await signedIn.client.meStatus()).toBe(401);
  expect((await page.request.get(`${site.url}/api/me`)).status()).toBe(200);
});

test("after the sign-in has ended, only a guard's action gets a result", async ({
  page,
  signedIn,
  site,
  expectedErrors,
}) => {
  expectedErrors.push(/NEXT_REDIRECT/);
  await page.goto(`${site.url}/remedy`);
  await expect(button(page, "Sign out")).toBeEnabled();
  await signedIn.client.postToAuth("signout");
  await button(page, "Save").click();
  await expect(page).toHaveURL(`${site.url}/login?next=%2Fremedy`);
  const result = await callAction(signedIn.client, actionsIn(/remedy/).remedyAction!, {});
  expect(result.code).toBe("signed_out");
});
