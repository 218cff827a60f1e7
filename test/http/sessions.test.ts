import { expect, onTestFinished, test } from "vitest";
import { makeAccount, makeKey, PASSPHRASE, PASSWORD } from "../support/accounts";
import { Client, signUp } from "../support/client";
import { startServer } from "../support/server";
import { callAction } from "../support/server-actions";
import { startSite, verdict } from "../support/site";

const site = await startSite();

test("registration signs in, and a taken name is a 409", async () => {
  const { client, id, username, codes } = await signUp(site.url);
  expect(await (await client.fetch("/api/me")).json()).toEqual({ id, username });
  expect(await (await client.fetch("/api/auth/session")).json()).toEqual({
    user: { id, name: username },
    expires: expect.any(String),
  });
  expect(codes).toHaveLength(10);
  const twin = await makeAccount(username.toUpperCase());
  expect(await verdict(new Client(site.url).register(twin))).toBe("409 username_taken");
});

test("registrations and their checks are limited by address", async () => {
  const client = new Client(site.url);
  for (const path of ["/ecp/register/", "/ecp/register/check/"]) {
    const form = { username: "a", password: "short", key_password: "short" };
    const answers = Array.from({ length: 11 }, () => verdict(client.postJson(path, form)));
    expect((await Promise.all(answers)).sort().slice(-2)).toEqual([
      "400 weak_password",
      "429 too_many_requests",
    ]);
  }
});

test("password changes are limited by address, before the new password is looked at", async () => {
  const { client } = await signUp(site.url);
  const form = { currentPassword: PASSWORD, newPassword: "short", endOthers: false };
  const change = async () => JSON.stringify(await callAction(client, "changePasswordAction", form));
  for (let count = 0; count < 10; count++) expect(await change()).toContain("weak_password");
  expect(await change()).toContain("too_many_requests");
});

test("a cookie that was copied before sign-out is dead after it", async () => {
  const { client } = await signUp(site.url);
  const thief = client.copy();
  expect(await thief.meStatus()).toBe(200);
  await client.postToAuth("signout");
  expect(await verdict(thief.fetch("/api/me"))).toBe("401 signed_out");
  expect(await verdict(thief.fetch("/dashboard"))).toBe("307");
  expect(await (await thief.fetch("/api/auth/session")).json()).toBeNull();
});

test("a new AUTH_SECRET ends every sign-in, and loses no account", async () => {
  const user = await signUp(site.url);
  const env = { AUTH_SECRET: "another-secret-Qm4xT7vB2nK9sW5eR8yU1c" };
  const server = await startServer({ databaseUrl: site.databaseUrl, env });
  onTestFinished(() => server.stop());
  const client = user.client.copy(server.url);
  expect([await client.meStatus(), await client.signIn(user)]).toEqual([401, "ok"]);
});

test("with AUTH_URL, all works behind a proxy that does not name the public host", async () => {
  const origin = "https://example.com";
  const server = await startServer({ databaseUrl: site.databaseUrl, env: { AUTH_URL: origin } });
  onTestFinished(() => server.stop());
  const client = new Client(server.url, { origin });
  expect(await client.signIn(await signUp(site.url))).toBe("ok");
  expect(client.cookie).toContain("__Secure-authjs.session-token=");
  expect((await callAction(client, "endOtherSessionsAction")).ok).toBe(true);
});

test("signing in again gives a new token and ends the old one", async () => {
  const user = await signUp(site.url);
  const before = user.client.copy();
  expect(await user.client.signIn(user)).toBe("ok");
  expect([await before.meStatus(), await user.client.meStatus()]).toEqual([401, 200]);
});

test("a failed sign-in sets no session, and a throttled one says for how long", async () => {
  const user = { ...(await signUp(site.url)), password: "a wrong guess" };
  const client = new Client(site.url);
  for (let count = 0; count < 5; count++) expect(await client.signIn(user)).toBe("wrong_password");
  const form = { username: user.username, password: PASSWORD, ...(await client.prove(user.key)) };
  const response = await client.postToAuth("callback/credentials", form);
  expect(response.headers.get("retry-after")).toMatch(/^\d+$/);
  expect(await verdict(response)).toBe("429 too_many_attempts");
  expect(client.cookie).not.toContain("session-token");
});

test("a sign-in needs Auth.js's CSRF token", async () => {
  const user = await signUp(site.url);
  const client = new Client(site.url);
  const proof = { ...(await client.prove(user.key)), csrfToken: "made up" };
  expect(await client.signIn(user, proof)).toBe("MissingCSRF");
  expect(await client.meStatus()).toBe(401);
});

test.each([
  ["/account/keys?a=1", "/account/keys?a=1"],
  ["https://elsewhere.test/", "/dashboard"],
  ["//elsewhere.test/", "/dashboard"],
])("callbackUrl %s leads to %s, on the host that was asked", async (callbackUrl, path) => {
  const { username, password, key } = await signUp(site.url);
  const client = new Client(site.url.replace("localhost", "127.0.0.1"));
  const form = { username, password, callbackUrl, ...(await client.prove(key)) };
  const { headers } = await client.postToAuth("callback/credentials", form);
  expect(headers.get("location")).toBe(client.url + path);
  expect(headers.getSetCookie().at(-1)).toMatch(
    /^authjs.session-token=[\w-]{43};.*HttpOnly; SameSite=Lax/,
  );
});

test.each([
  [`${site.url}/account/keys?a=1`, "/account/keys?a=1"],
  [`${site.url}.elsewhere.test/account`, "/dashboard"],
])("Auth.js's client, sent to sign in from %s, returns to %s", async (callbackUrl, next) => {
  const query = new URLSearchParams({ error: "SessionRequired", callbackUrl });
  const location = async (client: Client, path: string) =>
    (await client.fetch(`${path}?${query}`)).headers.get("location");
  expect(await location(new Client(site.url), "/api/auth/signin")).toBe(
    `${site.url}/login?${new URLSearchParams({ next })}`,
  );
  expect(await location((await signUp(site.url)).client, "/login")).toBe(next);
});

test("/api/auth/session expires when the sign-in does", async () => {
  const { client } = await signUp(site.url);
  const { expires } = await (await client.fetch("/api/auth/session")).json();
  expect((Date.parse(expires) - Date.now()) / 1000).toBeCloseTo(3600, -2);
});

test("changes from another origin are refused", async () => {
  const { client } = await signUp(site.url);
  for (const path of [
    "/ecp/register/",
    "/ecp/certificate/",
    "/ecp/recover/key/",
    "/api/auth/signout",
  ]) {
    for (const origin of ["https://elsewhere.test", "null", "http://localhost:1"]) {
      expect(await verdict(client.postJson(path, {}, { origin })), path).toBe("403 cross_origin");
    }
  }
});

test("the clean-up route is closed while CRON_SECRET is unset", async () => {
  for (const authorization of ["", "Bearer ", "Bearer undefined"]) {
    const response = new Client(site.url).fetch("/api/cron/cleanup", {
      headers: { authorization },
    });
    expect(await verdict(response)).toBe("401 cron_secret_required");
  }
});

test("a page has a fresh nonce in a strict policy, and the other headers", async () => {
  const [one, two] = [await fetch(`${site.url}/login`), await fetch(`${site.url}/login`)];
  const policy = one.headers.get("content-security-policy");
  expect(policy).toMatch(
    /script-src 'nonce-[\w-]+' 'strict-dynamic';.*connect-src 'self'.*; form-action 'self'.*; frame-ancestors 'none'/,
  );
  expect(policy?.replace(/style-src [^;]*/, "")).not.toContain("unsafe");
  expect(policy).not.toBe(two.headers.get("content-security-policy"));
  expect(Object.fromEntries(one.headers)).toMatchObject({
    "cache-control": expect.stringContaining("no-store"),
    "strict-transport-security": expect.stringContaining("max-age"),
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
  });
});

test("the log has a JSON line for each event, and no secret", async () => {
  const user = await signUp(site.url);
  const client = new Client(site.url);
  const start = site.output().length;
  await client.signIn({ ...user, key: await makeKey(user.username) });
  await client.signIn({ ...user, password: "a wrong guess" });
  await client.signIn(user);
  const tokens = [client, user.client].map((it) => it.cookies.get("authjs.session-token")!);
  await client.postToAuth("signout");
  await client.postJson("/ecp/register/", {
    username: "made",
    password: PASSWORD,
    key_password: PASSPHRASE,
  });

  const events = () =>
    site
      .output()
      .slice(start)
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).event);
  await expect
    .poll(() => events().slice(-5))
    .toEqual(["refused", "sign_in_failed", "signed_in", "signed_out", "registered"]);
  for (const secret of [
    PASSWORD,
    PASSPHRASE,
    "a wrong guess",
    "PRIVATE KEY",
    ...tokens,
    ...user.codes,
  ]) {
    expect(site.output()).not.toContain(secret);
  }
});
