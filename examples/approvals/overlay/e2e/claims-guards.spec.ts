import { readFileSync } from "node:fs";
import { Client } from "../test/support/client";
import { actionsIn } from "../test/support/server-actions";
import { expect, test } from "./fixtures";
import { button } from "./steps";

const { id } = Object.values(actionsIn(/reports/))[0]!;
const form = new FormData();
form.set(`$ACTION_ID_${id}`, "");

/** Says that the browser has each layout already, so that Next.js skips them. */
const forgedState = (folder: string) =>
  encodeURIComponent(
    JSON.stringify([
      "",
      { children: ["(protected)", { children: [folder, { children: ["__PAGE__", {}] }] }] },
    ]),
  );

const REQUESTS: NonNullable<Parameters<Client["fetch"]>[1]>[] = [
  {},
  { headers: { rsc: "1" }, redirect: "follow" },
  { headers: { rsc: "1", "next-router-prefetch": "1" }, redirect: "follow" },
  { headers: { rsc: "1", "next-router-state-tree": forgedState("reports") }, redirect: "follow" },
  { headers: { "x-middleware-subrequest": "proxy:proxy:proxy:proxy:proxy" } },
  { method: "DELETE" },
  { method: "POST", body: form },
  { method: "POST", body: "[]", headers: { "next-action": id } },
];

const PATHS = [
  ...["/reports/may", "/reports/may/", "/%72eports/may", "/reports%2Fmay", "/Reports/may"],
  ...["/reports/.rsc", "/reports/..rsc", "/reports/...rsc", "/reports/about.rsc"],
  ...["/reports/may.segments/_full.segment.rsc", "/api/..%2Freports/may", "/login"],
  ...["/reports/export/may", "/reports/export/.rsc", "/reports/%65xport/may", "/teams/red"],
  `/_next/data/${readFileSync(".next/BUILD_ID", "utf8")}/reports/may.json`,
];

/** Each way of asking that gives something confidential. */
async function leaks(client: Client, paths: string[]) {
  const found = [];
  for (const path of paths) {
    for (const [index, init] of REQUESTS.entries()) {
      const text = await (await client.fetch(path, init)).text();
      if (text.includes("CONFIDENTIAL")) found.push(`${path} ${index}`);
    }
  }
  return found;
}

test("nothing reaches those whom its own guard refuses, however it is asked for", async ({
  user,
  site,
}) => {
  test.setTimeout(120_000);
  const routes = Object.values<string>(
    JSON.parse(readFileSync(".next/app-path-routes-manifest.json", "utf8")),
  );
  const image = routes.find((it) => it.includes("opengraph-image"))!.replace("[month]", "may");
  for (const client of [new Client(site.url), user.client]) {
    expect(await leaks(client, [...PATHS, image])).toEqual([]);
  }
  expect(site.output()).not.toContain("The report was counted again.");

  await site.sql(
    "INSERT INTO role_grants SELECT $1, unnest('{approver,team-red}'::text[])",
    user.id,
  );
  expect(await leaks(user.client, [...PATHS, image])).toEqual(
    expect.arrayContaining([
      ...[0, 1, 3, 6, 7].map((index) => `/reports/may ${index}`),
      ...["/reports/about.rsc 0", "/reports/export/.rsc 5", "/teams/red 0", `${image} 0`],
    ]),
  );
  expect(site.output()).toContain("The report was counted again.");
});

test("each refusal has its status", async ({ user, site }) => {
  const statuses = (client: Client) =>
    Promise.all(
      ["/reports/may", "/reports/export/may", "/teams/red", "/reports/about"].map(
        async (path) => (await client.fetch(path)).status,
      ),
    );
  expect(await statuses(new Client(site.url))).toEqual([307, 401, 307, 200]);
  expect(await statuses(user.client)).toEqual([403, 403, 404, 200]);
});

test("a plain action that is sent after the sign-in has ended leads to the login page", async ({
  page,
  signedIn,
  site,
}) => {
  await site.sql("INSERT INTO role_grants VALUES ($1, 'approver')", signedIn.id);
  await page.goto(`${site.url}/reports/may`);
  await expect(button(page, "Sign out")).toBeEnabled();
  await signedIn.client.postToAuth("signout");
  await button(page, "CONFIDENTIAL report").click();
  await expect(page).toHaveURL(`${site.url}/login?next=%2Freports%2Fmay`);
});

test.describe("without JavaScript", () => {
  test.use({ javaScriptEnabled: false });

  test("so does a guarded action's form", async ({ page, signedIn, site }) => {
    await page.goto(`${site.url}/claims`);
    await signedIn.client.postToAuth("signout");
    await page.getByLabel("Title").fill("Lunch");
    await page.getByLabel("Amount").fill("5");
    await page.getByRole("button", { name: "Claim" }).click();
    await expect(page).toHaveURL(`${site.url}/login?next=%2Fclaims`);
  });
});
