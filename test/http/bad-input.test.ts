import { existsSync, readFileSync } from "node:fs";
import http from "node:http";
import { expect, test } from "vitest";
import nextConfig from "@/next.config";
import { PASSPHRASE } from "../support/accounts";
import { Client, signUp } from "../support/client";
import { ACTIONS, callAction, postAction } from "../support/server-actions";
import { startSite, verdict } from "../support/site";

const site = await startSite({ ECP_CHALLENGES_PER_MINUTE: "100000" });
const user = await signUp(site.url);
const { client } = user;
const { csrfToken } = await (await client.fetch("/api/auth/csrf")).json();

const uploadLimit = Number(nextConfig.experimental?.serverActions?.bodySizeLimit);

const proof = { nonce_id: 1, signature: "3006020101020101" };
const account = { username: "newcomer", password: user.password };
const enrolment = { ...proof, certificate: user.key.certificate };
const new_passkey = { nonce_id: 1, passkey: { client_data: "a", attestation: "a" } };

/** Every route that takes a body, with a well-formed one. */
const ALL_BODIES: [string, object][] = [
  ["/ecp/register/", { ...account, ...enrolment }],
  ["/ecp/register/", { ...account, key_password: PASSPHRASE }],
  ["/ecp/register/check/", account],
  ["/ecp/renew/", { ...account, ...enrolment }],
  ["/ecp/resume/", { ...account, ...proof, after: "registered" }],
  ["/ecp/recover/key/", { ...account, ...enrolment, code: "A" }],
  ["/ecp/recover/password/", { username: "a", code: "A", new_password: user.password, ...proof }],
  ["/ecp/reset/check/", { token: "a" }],
  ["/ecp/reset/", { token: "a", password: user.password, ...enrolment }],
  ["/ecp/invite/check/", { token: "a" }],
  ["/ecp/invite/", { token: "a", password: user.password, ...enrolment }],
  ["/ecp/language/", { language: "en" }],
  ["/ecp/authorities/identity/", { certificate: user.key.certificate }],
  ["/ecp/authorities/renew/", { ...account, ...enrolment }],
  ["/ecp/passkeys/first/", { ...account, ...proof, new_passkey }],
  ["/api/auth/callback/credentials", { ...account, ...proof }],
];
// A feature that you remove takes its routes along.
const BODIES = ALL_BODIES.filter(([path]) => path.startsWith("/api/") || existsSync(`app${path}`));
const PATHS = [...new Set(BODIES.map(([path]) => path)), "/ecp/certificate/", "/api/auth/signout"];
const BAD_VALUES = [
  undefined,
  null,
  "",
  "a\0b is long enough",
  "\ud800 is half a pair",
  "x".repeat(5000),
  -1,
  1.5,
  1e300,
  [],
  { a: 1 },
  true,
];

test("these are all the routes under /ecp that take a body", () => {
  const routes = Object.keys(
    JSON.parse(readFileSync(".next/server/app-paths-manifest.json", "utf8")),
  )
    .filter((route) => /^\/ecp\/(?!not-found)[^[]+\/route$/.test(route))
    .filter((route) => readFileSync(`app${route}.ts`, "utf8").includes("POST"));
  expect(PATHS).toEqual(expect.arrayContaining(routes.map((route) => route.replace(/route$/, ""))));
});

test.each(BODIES)("%s refuses each bad value in each field", async (path, body) => {
  for (const field of Object.keys(body)) {
    for (const value of BAD_VALUES) {
      const response = client.postJson(path, { csrfToken, ...body, [field]: value });
      expect(await verdict(response), `${field}: ${JSON.stringify(value)?.slice(0, 30)}`).toMatch(
        /^400 /,
      );
    }
  }
});

test.each(PATHS)("%s refuses a malformed body", async (path) => {
  const types = [
    "application/json",
    "application/x-www-form-urlencoded",
    "multipart/form-data",
    "multipart/form-data; boundary=x",
    "text/plain",
  ];
  const bodies = [
    "",
    "{",
    "null",
    "[]",
    "\0",
    "certificate=%00%ff",
    "[".repeat(30_000),
    new Uint8Array([0xff, 0xfe]),
  ];
  for (const type of types) {
    for (const body of bodies) {
      const response = client.fetch(path, {
        method: "POST",
        body,
        headers: { "content-type": type },
      });
      expect(await verdict(response), `${type} ${body.slice(0, 20)}`).toMatch(/^400 /);
    }
  }
});

/** Sends 80 KiB and never ends the body, so only a server that does not wait for the rest answers. */
function sendEndless(path: string, headers: object) {
  return new Promise<number | undefined>((resolve, reject) => {
    const request = http.request(site.url + path, {
      method: "POST",
      headers: { cookie: client.cookie, ...headers },
    });
    request.on("error", reject).on("response", ({ statusCode }) => {
      resolve(statusCode);
      request.destroy();
    });
    request.write(Buffer.alloc(80 * 1024, " "));
  });
}

test.each(PATHS)("%s refuses a body past 64 KiB before its end, chunked or not", async (path) => {
  expect(await sendEndless(path, { "content-length": 1e9 })).toBe(413);
  expect(await sendEndless(path, { "transfer-encoding": "chunked" })).toBe(413);
});

test.each([
  "/ecp/keys/?file=%00",
  "/ecp/keys/%00/certificate",
  "/ecp/receipts/%00",
  "/ecp/receipts/%ff",
  "/ecp/receipts/1",
  "/api/auth/%00",
  "/api/auth/%ff",
  "/api/auth/callback/credentials",
  "/api/auth/signin/unknown",
  "/%00",
  "/%ff",
])("GET %s is a 4xx", async (path) => {
  expect(String((await client.fetch(path)).status)).toMatch(/^4/);
});

test.each([
  ["/api/me", { cookie: "authjs.session-token=%00%ff" }, 401],
  ["/api/me", { "x-forwarded-host": "not a host" }, 400],
  ["/login", { "x-forwarded-host": "not a host" }, 400],
  ["/ecp/challenge/", { "x-forwarded-for": "%00, ::ffff:1.2.3.4.5, [" }, 200],
  ["/api/auth/csrf?callbackUrl=nonsense", { cookie: "authjs.callback-url=nonsense" }, 200],
  ["/login?next=%00&next=b", { cookie: "" }, 200],
  ["/account/activity?page=1e99", {}, 200],
])("GET %s with %j is a %i", async (path, headers, status) => {
  expect((await client.fetch(path, { headers })).status).toBe(status);
});

test.each(Object.keys(ACTIONS))("%s refuses bad input", async (name) => {
  for (const input of [null, "\0", [], { id: "\0", name: "\0", input: { payee: "\0" } }]) {
    expect((await callAction(client, name, input)).code).toBe("invalid_request");
  }
  expect((await postAction(client, name, JSON.stringify(["x".repeat(uploadLimit)]))).status).toBe(
    413,
  );
  expect((await postAction(client, name, "[{")).status).toBe(400);
});

test("a server action's chunked body is refused past the limit too", async () => {
  const body = new Blob([Buffer.alloc(uploadLimit + 2 * 1024 * 1024, " ")]).stream();
  const init = { method: "POST", body, duplex: "half" };
  const headers = { "next-action": ACTIONS.renameKeyAction!.id };
  expect(await verdict(client.fetch("/account/keys", { ...init, headers }))).toBe(
    "413 request_too_large",
  );
});

test("a stranger can send a page 64 KiB, whatever the upload limit", async () => {
  const body = new FormData();
  body.set("text", "x".repeat(70_000));
  expect(await verdict(new Client(site.url).fetch("/login", { method: "POST", body }))).toBe(
    "413 request_too_large",
  );
});

test("none of this has made an account or logged an error", async () => {
  expect(await site.sql("SELECT username FROM users")).toEqual([{ username: user.username }]);
  expect(site.output()).not.toContain('"level":"error"');
});
