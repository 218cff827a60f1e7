import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { betterAuth, type BetterAuthOptions } from "better-auth";
import { createAuthMiddleware } from "better-auth/api";
import { createAuthClient } from "better-auth/client";
import { getMigrations } from "better-auth/db/migration";
import { nextCookies } from "better-auth/next-js";
import {
  admin,
  anonymous,
  bearer,
  emailOTP,
  genericOAuth,
  magicLink,
  multiSession,
  twoFactor,
} from "better-auth/plugins";
import { Pool } from "pg";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { sample } from "@/lib/keys/fixtures/samples";
import { freePort } from "@/scripts/launcher/ports";
import { addDatabase } from "@/test/support/database";
import { DAY, pass, sending } from "../tests/support";
import { ecp } from "./better-auth";
import { ecpClient } from "./better-auth-client";

const SITE = "http://localhost:3000";
const password = "the app's own password";
const [key, other] = [(await sample()).key, (await sample("P-384")).key];

// A provider whose code and token are the user's address.
const issuer = `http://127.0.0.1:${await freePort()}`;
const provider = createServer(async (request, response) => {
  const code = new URLSearchParams(await text(request)).get("code");
  const email = request.headers.authorization?.slice("Bearer ".length);
  const body = code
    ? { access_token: code }
    : { id: email, email, name: email, email_verified: true };
  response.setHeader("Content-Type", "application/json").end(JSON.stringify(body));
}).listen(Number(new URL(issuer).port), "127.0.0.1");

/** The link or code that was last mailed. */
let mail = "";
const pool = new Pool({ connectionString: await addDatabase(process.env.DATABASE_URL!) });
const options = {
  baseURL: SITE,
  secret: crypto.randomUUID(),
  database: pool,
  logger: { disabled: true },
  trustedOrigins: ["https://pages.example.com"],
  emailAndPassword: {
    enabled: true,
    password: { hash: async (it) => it, verify: async (it) => it.hash === it.password },
  },
  emailVerification: {
    autoSignInAfterVerification: true,
    sendVerificationEmail: async ({ url }) => void (mail = url),
  },
  user: { deleteUser: { enabled: true }, changeEmail: { enabled: true } },
  plugins: [
    magicLink({ sendMagicLink: ({ url }) => void (mail = url) }),
    emailOTP({ sendVerificationOTP: async ({ otp }) => void (mail = otp) }),
    genericOAuth({
      config: [
        {
          providerId: "sso",
          clientId: "notes",
          clientSecret: "secret",
          authorizationUrl: `${issuer}/authorize`,
          tokenUrl: `${issuer}/token`,
          userInfoUrl: `${issuer}/user`,
        },
      ],
    }),
    twoFactor({ otpOptions: { sendOTP: ({ otp }) => void (mail = otp) } }),
    admin(),
    bearer(),
    ecp(),
  ],
} satisfies BetterAuthOptions;
await (await getMigrations(options)).runMigrations();
const auth = betterAuth(options);

afterEach(() => vi.useRealTimers());
afterAll(() => Promise.all([pool.end(), provider.close()]));

const { proof, enrolment } = sending(() => new Browser().call("/ecp/challenge"));

class Browser {
  cookies = new Map<string, string>();
  /** Every answer's body and headers. */
  seen = "";

  constructor(readonly site: Pick<typeof auth, "handler"> = auth) {}

  async call(path: string, body?: object, headers = {}) {
    const cookie = [...this.cookies].map((it) => it.join("=")).join("; ");
    const response = await this.site.handler(
      new Request(path.startsWith("/") ? `${SITE}/api/auth${path}` : path, {
        method: body ? "POST" : "GET",
        headers: { cookie, origin: SITE, "content-type": "application/json", ...headers },
        body: body && JSON.stringify(body),
      }),
    );
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^(.*?)=([^;]*)/.exec(line)!;
      if (value) this.cookies.set(name!, value);
      else this.cookies.delete(name!);
    }
    this.seen += `${[...response.headers]} ${await response.clone().text()}`;
    return response;
  }

  json = async (path: string, body?: object) => (await this.call(path, body)).json();
  user = async () => (await this.json("/get-session"))?.user.email;
  signIn = (email: string) => this.json("/sign-in/email", { email, password });
  verify = async (signer = key) => this.json("/ecp/verify", await proof(signer));
}

const setVerified = (email: string, isVerified: boolean) =>
  pool.query(`UPDATE "user" SET "emailVerified" = $1 WHERE email = $2`, [isVerified, email]);

async function signUp() {
  const [browser, email] = [new Browser(), `${crypto.randomUUID()}@example.com`];
  const { user } = await browser.json("/sign-up/email", { name: "Ann", email, password });
  await setVerified(email, true);
  return { browser, email, userId: user.id };
}

const forAYear = (email: string, signer = key) => enrolment(signer, email, 0, 365);

async function addHolder() {
  const made = await signUp();
  const { recoveryCodes } = await made.browser.json("/ecp/enrol", {
    password,
    ...(await forAYear(made.email)),
  });
  expect(recoveryCodes).toHaveLength(10);
  return { ...made, recoveryCodes };
}

async function pending(email: string) {
  const browser = new Browser();
  expect(await browser.signIn(email)).toEqual({ keyRequired: true, keyPage: "/key" });
  return browser;
}

const sessionsOf = async (userId: string) =>
  (await pool.query(`SELECT token FROM session WHERE "userId" = $1`, [userId])).rows;

const WAYS: Record<string, (browser: Browser, email: string) => Promise<Response>> = {
  "a password": (browser, email) =>
    browser.call("/sign-in/email", { email, password, callbackURL: "/notes" }),
  async "a magic link"(browser, email) {
    await browser.call("/sign-in/magic-link", { email, callbackURL: "/notes" });
    return browser.call(mail);
  },
  async "a magic link that answers in JSON"(browser, email) {
    await browser.call("/sign-in/magic-link", { email });
    return browser.call(`/magic-link/verify?token=${new URL(mail).searchParams.get("token")}`);
  },
  async "a mailed code"(browser, email) {
    await browser.call("/email-otp/send-verification-otp", { email, type: "sign-in" });
    return browser.call("/sign-in/email-otp", { email, otp: mail });
  },
  async "a provider"(browser, email) {
    const { url } = await browser.json("/sign-in/social", {
      provider: "sso",
      callbackURL: "/notes",
    });
    return browser.call(
      `/callback/sso?code=${email}&state=${new URL(url).searchParams.get("state")}`,
    );
  },
  async "verification by mail"(browser, email) {
    await setVerified(email, false);
    await browser.call("/send-verification-email", { email, callbackURL: "/notes" });
    return browser.call(mail);
  },
};

describe.each(Object.entries(WAYS))("after %s", (_way, signIn) => {
  test("a user without a key is signed in", async () => {
    const [{ email }, browser] = [await signUp(), new Browser()];
    await signIn(browser, email);
    expect(await browser.user()).toBe(email);
  });

  test("a key holder has no session until the key has signed", async () => {
    const [{ email, userId }, browser] = [await addHolder(), new Browser()];
    const before = await sessionsOf(userId);
    const answer = await signIn(browser, email);
    expect(answer.headers.get("location") ?? (await answer.json()).keyPage).toBe("/key");
    expect([await browser.user(), await sessionsOf(userId)]).toEqual([undefined, before]);
    expect(browser.seen).not.toMatch(/session_token=[^;]|set-auth-token,[\w-]+\./);

    expect((await browser.verify(other)).code).toBe("INVALID_SIGNATURE");
    expect(await browser.user()).toBeUndefined();
    await browser.verify();
    expect(await browser.user()).toBe(email);
  });
});

test("with the cookie cache, no cookie that a pending sign-in was sent is a session", async () => {
  const { email } = await addHolder();
  const site = betterAuth({ ...options, session: { cookieCache: { enabled: true } } });
  const browser = new Browser(site);
  const answer = await browser.call("/sign-in/email", { email, password });
  // A client need not forget what it is told to.
  const kept = answer.headers.getSetCookie().flatMap((line) => /^[^=]+=[^;]+/.exec(line) ?? []);
  expect(
    await site.api.getSession({ headers: new Headers({ cookie: kept.join("; ") }) }),
  ).toBeNull();
  await browser.verify();
  expect(await browser.user()).toBe(email);
});

test("a sign-in remembers where it was going", async () => {
  const [{ email }, browser] = [await addHolder(), new Browser()];
  await WAYS["a magic link"]!(browser, email);
  expect(await browser.json("/ecp/status")).toMatchObject({
    isPending: true,
    next: `${SITE}/notes`,
  });
});

test("a session that the app's own code makes for a key holder is dead", async () => {
  const { userId } = await addHolder();
  const { token } = await (await auth.$context).internalAdapter.createSession(userId);
  const headers = new Headers({ authorization: `Bearer ${token}` });
  expect(await auth.api.getSession({ headers })).toBeNull();
});

test("beside the two-factor plugin, the password, the code and the key are all needed", async () => {
  const { email, userId } = await addHolder();
  const first = await pending(email);
  await first.verify();
  await first.call("/two-factor/enable", { password });
  await first.call("/two-factor/send-otp", {});
  await first.call("/two-factor/verify-otp", { code: mail });
  expect((await first.json("/get-session")).user).toMatchObject({
    id: userId,
    twoFactorEnabled: true,
  });

  const browser = new Browser();
  expect(await browser.signIn(email)).toMatchObject({ twoFactorRedirect: true });
  expect((await browser.verify()).code).toBe("SIGNED_OUT");
  await browser.call("/two-factor/send-otp", {});
  expect(await browser.json("/two-factor/verify-otp", { code: mail })).toMatchObject({
    keyRequired: true,
  });
  expect(await browser.user()).toBeUndefined();
  await browser.verify();
  expect(await browser.user()).toBe(email);
});

test("what a signed-in user does signs nobody out", async () => {
  const { browser, email } = await addHolder();
  await setVerified(email, false);
  const deeds = [
    () => browser.call("/update-user", { name: "Anne" }),
    () =>
      browser.call("/change-password", {
        currentPassword: password,
        newPassword: password,
        revokeOtherSessions: true,
      }),
    async () => (await browser.call("/send-verification-email", { email }), browser.call(mail)),
    () => browser.call("/revoke-other-sessions", {}),
    async () => browser.call("/ecp/codes", await proof(key)),
    async () => browser.call("/ecp/renew", await enrolment(key, email, 0, 400)),
    () => (pass(2 * DAY), browser.call("/get-session")),
  ];
  for (const deed of deeds) {
    expect((await deed()).status, `${deed}`).toBeLessThan(400);
    expect(await browser.user(), `${deed}`).toBe(email);
  }
});

test("one user's session stands in for no other's key", async () => {
  const [{ browser }, { email }] = [await addHolder(), await addHolder()];
  expect(await browser.signIn(email)).toMatchObject({ keyRequired: true });
  expect(await browser.user()).toBeUndefined();
});

test("a client cannot write a stamp, nor an administrator pass for a key holder", async () => {
  const [holder, { browser, userId }] = [await addHolder(), await signUp()];
  const { ecpStamp } = (await holder.browser.json("/get-session")).session;
  const stranger = new Browser();
  await stranger.call("/sign-in/email", { email: holder.email, password, ecpStamp });
  expect(await stranger.user()).toBeUndefined();

  await pool.query(`UPDATE "user" SET role = 'admin' WHERE id = $1`, [userId]);
  const answer = await browser.call("/admin/impersonate-user", { userId: holder.userId });
  expect([answer.status, (await browser.json("/get-session")).user.id]).toEqual([403, userId]);
});

test("enrolment takes the password, and ends the user's other sessions", async () => {
  const [{ browser, email }, elsewhere] = [await signUp(), new Browser()];
  await elsewhere.signIn(email);
  const enrol = async (given?: string) =>
    browser.json("/ecp/enrol", { password: given, ...(await forAYear(email)) });
  expect([(await enrol()).code, (await enrol("wrong")).code]).toEqual([
    "PASSWORD_REQUIRED",
    "WRONG_PASSWORD",
  ]);
  expect((await enrol(password)).recoveryCodes).toHaveLength(10);
  expect([await browser.user(), await elsewhere.user()]).toEqual([email, undefined]);
  expect((await enrol(password)).code).toBe("KEY_ALREADY_ADDED");
});

test("a user who has no password enrols without one", async () => {
  const [browser, email] = [new Browser(), `${crypto.randomUUID()}@example.com`];
  await WAYS["a provider"]!(browser, email);
  expect((await browser.json("/ecp/enrol", await forAYear(email))).recoveryCodes).toHaveLength(10);
});

test("where mail signs in, nobody enrols on an address that is not verified", async () => {
  const { browser, email } = await signUp();
  await setVerified(email, false);
  const { message } = await browser.json("/ecp/enrol", { password, ...(await forAYear(email)) });
  expect(message).toContain("Verify your e-mail address");
});

test("neither an impersonator nor a session that is not stored enrols", async () => {
  const [{ email, userId }, boss] = [await signUp(), await signUp()];
  const enrol = async (browser: Browser) =>
    (await browser.json("/ecp/enrol", { password, ...(await forAYear(email)) })).code;
  await pool.query(`UPDATE "user" SET role = 'admin' WHERE id = $1`, [boss.userId]);
  await boss.browser.call("/admin/impersonate-user", { userId });
  expect(await enrol(boss.browser)).toBe("FORBIDDEN");

  const { user } = await boss.browser.json("/get-session");
  const before = createAuthMiddleware(async ({ context }) => {
    context.session = { user, session: { userId, token: "an API key" } as never };
  });
  expect(await enrol(new Browser(betterAuth({ ...options, hooks: { before } })))).toBe(
    "SIGNED_OUT",
  );
});

test("a pending sign-in enrols nothing, gets no codes, and lasts ten minutes", async () => {
  const { email } = await addHolder();
  const browser = await pending(email);
  const enrolled = await browser.json("/ecp/enrol", {
    password,
    ...(await forAYear(email, other)),
  });
  const codes = await browser.json("/ecp/codes", await proof(key));
  expect([enrolled.code, codes.code]).toEqual(["SIGNED_OUT", "SIGNED_OUT"]);
  expect((await browser.json("/ecp/verify", {})).message).toContain("Choose your key file");
  pass(601_000);
  expect((await browser.verify()).code).toBe("SIGNED_OUT");
});

test("a ticket serves once, and the key alone opens nothing", async () => {
  const browser = await pending((await addHolder()).email);
  const copy = new Browser();
  copy.cookies = new Map(browser.cookies);
  await browser.verify();
  expect([(await copy.verify()).code, (await new Browser().verify()).code]).toEqual([
    "SIGNED_OUT",
    "SIGNED_OUT",
  ]);
});

test("the first factor and a code bring a new key, and end what the old one signed for", async () => {
  const { browser: old, email, recoveryCodes } = await addHolder();
  const [browser, waiting] = [await pending(email), await pending(email)];
  const recover = async (from: Browser, code: string) =>
    (await from.json("/ecp/recover", { code, ...(await forAYear(email, other)) })).code;
  expect(await recover(new Browser(), recoveryCodes[0])).toBe("SIGNED_OUT");
  expect(await recover(browser, "a guess")).toBe("RECOVERY_FAILED");
  expect(await recover(browser, recoveryCodes[0])).toBeUndefined();
  expect([await browser.user(), await old.user()]).toEqual([email, undefined]);
  expect((await waiting.verify(other)).code).toBe("SIGNED_OUT");
});

test("after its end, the same key renews and signs in", async () => {
  const { email } = await addHolder();
  pass(366 * DAY);
  const browser = await pending(email);
  expect((await browser.json("/ecp/status")).key.standing).toBe("expired");
  expect((await browser.verify()).code).toBe("CERTIFICATE_EXPIRED");
  await browser.call("/ecp/renew", await forAYear(email));
  expect(await browser.user()).toBe(email);
});

test("a reset ends sessions and tickets, and has no address", async () => {
  const { browser, email, userId } = await addHolder();
  const waiting = await pending(email);
  expect((await browser.call("/ecp/reset", { userId })).status).toBe(404);
  expect(await auth.api.ecpReset({ body: { userId } })).toEqual({ hadKey: true });
  expect([await browser.user(), (await waiting.json("/ecp/status")).code]).toEqual([
    undefined,
    "SIGNED_OUT",
  ]);
  await browser.signIn(email);
  expect(await browser.user()).toBe(email);
  await expect(auth.api.ecpReset({ body: { userId: "nobody" } })).rejects.toThrow("No user");
});

test("a deleted user leaves no key", async () => {
  const { browser, userId } = await addHolder();
  await browser.call("/delete-user", { password });
  expect((await pool.query(`SELECT FROM "ecpKey" WHERE "userId" = $1`, [userId])).rows).toEqual([]);
});

test("challenges go to trusted origins, and better-auth's limiter counts them", async () => {
  const browser = new Browser(betterAuth({ ...options, rateLimit: { enabled: true } }));
  const statuses = [];
  for (const origin of ["https://evil.example.com", ...Array(10).fill(options.trustedOrigins[0])]) {
    const headers = { origin, "sec-fetch-site": "cross-site", "x-forwarded-for": "203.0.113.7" };
    statuses.push((await browser.call("/ecp/challenge", undefined, headers)).status);
  }
  expect(statuses).toEqual([403, ...Array(9).fill(200), 429]);
});

test("the client plugin hears that the key is needed, and sends the proof", async () => {
  const [{ email }, browser, onKeyRequired] = [await addHolder(), new Browser(), vi.fn()];
  const client = createAuthClient({
    baseURL: SITE,
    plugins: [ecpClient({ onKeyRequired })],
    fetchOptions: {
      customFetchImpl: (url, init) =>
        browser.call(`${url}`, init?.body ? JSON.parse(`${init.body}`) : undefined),
    },
  });
  await client.signIn.email({ email, password });
  expect(onKeyRequired).toHaveBeenCalledExactlyOnceWith("/key");
  await client.ecp.verify(await proof(key));
  expect(await browser.user()).toBe(email);
});

test.each([
  [{ database: undefined }, "needs a database"],
  [{ plugins: [ecp(), twoFactor()] }, "after twoFactor()"],
  [{ plugins: [nextCookies(), ecp()] }, "before the plugin next-cookies"],
  [{ plugins: [anonymous(), ecp()] }, "before the plugin anonymous"],
  [{ plugins: [multiSession(), ecp()] }, "before the plugin multi-session"],
])("a set-up that it cannot protect does not start", async (fault, sentence) => {
  await expect(betterAuth({ ...options, ...fault }).$context).rejects.toThrow(sentence);
});
