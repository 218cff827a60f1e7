import { afterAll, beforeEach, expect, test, vi } from "vitest";
import { withConnection } from "@/scripts/database/connect";
import { makeAccount } from "../../support/accounts";
import { anyAddress, Client, signUp } from "../../support/client";
import { startDatabase } from "../../support/database";
import { startNginx } from "../../support/nginx";
import { startServer } from "../../support/server";

const database = await startDatabase();
const server = await startServer({ databaseUrl: database.url });
const nginx = await startNginx(server.url);
afterAll(async () => {
  await nginx.stop();
  await server.stop();
  await database.stop();
});

// All of 127/8 is loopback, which gives each test a client address of its own.
let lastByte = 1;
let address: string;
function connectFromNewAddress() {
  address = `127.0.0.${++lastByte}`;
  vi.stubGlobal("fetch", nginx.fetchFrom(address));
}
beforeEach(connectFromNewAddress);

test("a browser's sign-in gets secure cookies and returns to the public address", async () => {
  const account = await makeAccount();
  const client = new Client(nginx.url, { origin: nginx.url });
  const registered = await client.register(account);
  const { username, password, key } = account;
  const fields = { username, password, callbackUrl: "/account", ...(await client.prove(key)) };

  const signedIn = await client.postToAuth("callback/credentials", fields);

  expect(signedIn.headers.get("location")).toBe(`${nginx.url}/account`);
  for (const { headers } of [registered, signedIn]) {
    const cookie = headers.getSetCookie().find((it) => it.includes("session-token"));
    expect(cookie).toMatch(/^__Secure-.*; Secure/);
    expect(cookie).toContain("; HttpOnly");
  }
  expect((await client.fetch("/account")).status).toBe(200);
});

test("a visitor who is signed out is sent to the public login page", async () => {
  const response = await new Client(nginx.url).fetch("/dashboard");

  const location = new URL(response.headers.get("location")!, nginx.url);
  expect(location.href).toBe(`${nginx.url}/login?next=%2Fdashboard`);
});

test("a client cannot name another host or scheme", async () => {
  const claims = { "x-forwarded-host": "evil.example", "x-forwarded-proto": "http" };
  const client = new Client(nginx.url, { ...claims, origin: "http://evil.example" });

  expect((await client.register(await makeAccount())).status).toBe(403);
});

test("the address on record is the one that connected to nginx", async () => {
  const { id } = await signUp(nginx.url);

  const { rows } = await withConnection(database.url, (client) =>
    client.query("SELECT address FROM sessions WHERE user_id = $1", [id]),
  );
  expect(rows).toEqual([{ address }]);
});

test("each client has its own rate limit, whatever address it claims", async () => {
  const challenge = async () => {
    const client = new Client(nginx.url, { "x-forwarded-for": anyAddress() });
    return (await client.fetch("/ecp/challenge/")).status;
  };
  const statuses = await Promise.all(Array.from({ length: 11 }, challenge));
  expect(statuses.sort()).toEqual([...Array(10).fill(200), 429]);

  connectFromNewAddress();
  expect(await challenge()).toBe(200);
});

test.each([2_100, 7_500])("a link of %i characters leads to the login page", async (length) => {
  const client = new Client(nginx.url);
  const response = await client.fetch(`/dashboard?q=${"%D1%8F".repeat(length / 6)}`);
  expect(response.status).toBe(307);
  const login = await client.fetch(response.headers.get("location")!.split(", ")[0]!);
  expect([login.status, await login.text()]).toEqual([200, expect.stringContaining("Sign in")]);
});
