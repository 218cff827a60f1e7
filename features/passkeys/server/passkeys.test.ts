import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { z } from "zod";
import {
  changePasswordAction,
  deleteAccountAction,
  renewRecoveryCodesAction,
} from "@/lib/server/actions/account";
import { addKeyAction, revokeKeyAction } from "@/lib/server/actions/keys";
import { database } from "@/lib/server/database";
import { protectedAction } from "@/lib/server/guards";
import { addKey, listKeys, revokeKey } from "@/lib/server/keys/keys";
import { replaceCertificate } from "@/lib/server/keys/replace-certificate";
import { recoverKey, recoverPassword } from "@/lib/server/recovery/recover";
import { issueResetLink, resetAccount } from "@/lib/server/recovery/reset-links";
import { settings } from "@/lib/server/settings";
import { authenticate } from "@/lib/server/sign-in/authenticate";
import { confirmIdentity } from "@/lib/server/sign-in/fresh-proof";
import { openSignIn } from "@/lib/server/sign-in/open-session";
import * as passwords from "@/lib/server/sign-in/passwords";
import { makeKey, PASSPHRASE, PASSWORD } from "@/test/support/accounts";
import { makePasskey, PRESENT, SYNCED } from "@/test/support/authenticator";
import {
  at,
  createUser,
  enrolment,
  isLive,
  outcome,
  prove,
  register,
  sessionOf,
  signIn,
  tally,
} from "@/test/support/in-process";
import { actAs, cookies } from "@/test/support/in-request";
import { addPasskey, newPasskey, provePasskey, signInWith } from "@/test/support/passkeys";
import { setFileSignInAction } from "./actions";
import { setFileSignIn } from "./file-sign-in";
import { addFirstPasskey } from "./first-passkey";

vi.mock("next/headers", () => import("@/test/support/in-request"));

const password = PASSWORD;
let user: Awaited<ReturnType<typeof createUser>>;
beforeEach(async () => {
  vi.spyOn(console, "warn").mockImplementation(() => {});
  user = await createUser();
});
afterEach(() => {
  Object.assign(settings(), {
    ECP_PASSKEY: "allow",
    AUTH_URL: undefined,
    ECP_PASSKEY_RP_ID: undefined,
  });
});

const codeOf = async (result: Promise<unknown>) => Object(await result).code ?? "ok";

test("a passkey registers, recovers and resets, on P-256 and RSA", async () => {
  const ways = {
    fresh: (key: object) => register({ username: "fresh", password, ...key } as never, at()),
    recovered: (key: object) =>
      recoverKey({ username: user.username, password, code: user.codes[0], ...key } as never, at()),
    async reset(key: object) {
      const link = await issueResetLink(user.session.user, at());
      return resetAccount({ token: link.token, password, ...key } as never, at());
    },
  };
  for (const [name, way] of Object.entries(ways)) {
    const passkey = makePasskey({ rsaBits: name === "reset" ? 2048 : 0 });
    const opened = await way(await newPasskey(passkey));
    expect((await sessionOf(opened.token)).passkey, name).toBeDefined();
    expect(await outcome(signInWith({ ...opened.user, password }, passkey)), name).toBe("ok");
  }
});

describe("a new passkey", () => {
  test.each([
    { origin: "https://evil.example.com" },
    { rpId: "evil.com" },
    { flags: 0 },
    { type: "webauthn.get" },
  ])("is refused with %j", async (claims) =>
    expect(await outcome(addPasskey(user.session, claims))).toBe("invalid_passkey"),
  );

  test("needs its own nonce, a fit key and readable bytes, but no attestation", async () => {
    const [one, other] = [await newPasskey(makePasskey()), await newPasskey(makePasskey())];
    const add = async (form: typeof one) => outcome(addKey(await sessionOf(user.token), "A", form));
    expect(await add({ ...one, nonce_id: other.nonce_id })).toBe("invalid_passkey");
    expect(await add(other)).toBe("nonce_not_found");
    expect(await add({ ...one, passkey: { ...one.passkey, attestation: "AAAA" } })).toBe(
      "invalid_passkey",
    );
    expect(await add(await newPasskey(makePasskey({ rsaBits: 1024 })))).toBe("invalid_passkey");
    expect(await add(await newPasskey(makePasskey(), { format: "packed" }))).toBe("ok");
  });

  test("takes the RP ID from its setting", async () => {
    settings().ECP_PASSKEY_RP_ID = "com";
    expect(await outcome(addPasskey(user.session))).toBe("invalid_passkey");
    expect(await outcome(addPasskey(user.session, { rpId: "com" }))).toBe("ok");
  });
});

describe("a sign-in", () => {
  test("fails alike, before the password, for all but the passkey's own answer on this site", async () => {
    const passkey = await addPasskey(user.session);
    const guess = { ...user, password: "wrong" };
    const evil = "https://evil.example.com";
    const forged = { ...(await provePasskey(passkey)), signature: passkey.sign("x") };
    const another = {
      ...(await provePasskey(passkey)),
      nonce_id: (await prove(user.key)).nonce_id,
    };
    const asFile = await prove(passkey as never);
    const attempts = [
      signInWith(guess, makePasskey()),
      signInWith({ ...guess, username: "nobody" }, passkey),
      signInWith(guess, passkey, { origin: evil }),
      // A relay can name its own host to a site that has no AUTH_URL.
      signInWith(guess, passkey, { origin: evil }, { ...at(), origin: evil }),
      signInWith(guess, passkey, { rpId: "evil.com" }),
      signInWith(guess, passkey, { flags: 0 }),
      signInWith(guess, passkey, { type: "webauthn.create" }),
      ...[forged, another, asFile].map((proof) => authenticate({ ...guess, ...proof }, at())),
    ];
    expect(await tally(attempts)).toEqual({ invalid_signature: attempts.length });
    expect(await outcome(signInWith(guess, passkey))).toBe("wrong_password");
  });

  test("follows AUTH_URL to another origin of the same RP ID", async () => {
    const passkey = await addPasskey(user.session);
    const origin = (settings().AUTH_URL = "https://www.example.com");
    const context = { ...at(), origin };
    expect(await outcome(signInWith(user, passkey, { origin }, context))).toBe("ok");
    expect(await outcome(signInWith(user, passkey, {}, context))).toBe("invalid_signature");
  });

  const timesCopied = () =>
    database().activity.count({ where: { userId: user.id, type: "passkey_copied" } });

  test("needs a counter that rises, unless it is always 0", async () => {
    const passkey = await addPasskey(user.session);
    const count = (counter: number) => signInWith(user, passkey, { counter });
    expect(await tally([count(0), count(0)])).toEqual({ ok: 2 });
    expect(await tally([count(5), count(5)])).toEqual({ ok: 1, passkey_copied: 1 });
    expect(await tally([count(4), count(0)])).toEqual({ passkey_copied: 2 });
    expect(await timesCopied()).toBe(3);
  });

  test("may go back in its count if it is synced, which is logged", async () => {
    const passkey = await addPasskey(user.session);
    const count = (counter: number) =>
      outcome(signInWith(user, passkey, { counter, flags: PRESENT | SYNCED }));
    expect((await listKeys(user.session)).map((it) => it.isSynced)).toEqual([null, false]);
    expect([await count(5), await count(0), await count(6)]).toEqual(["ok", "ok", "ok"]);
    expect(await timesCopied()).toBe(1);
    expect((await listKeys(user.session)).map((it) => it.isSynced)).toEqual([null, true]);
  });

  test("cannot swap its passkey for a file, and ends when the passkey is revoked", async () => {
    const passkey = await addPasskey(user.session);
    const opened = await signInWith(user, passkey);
    const session = await sessionOf(opened.token);
    const { certificate } = await makeKey(user.username);
    expect(await outcome(replaceCertificate(session, certificate, null))).toBe("invalid_request");
    await revokeKey(user.session, session.keyId);
    expect([await isLive(opened), await outcome(signInWith(user, passkey))]).toEqual([
      false,
      "invalid_signature",
    ]);
    expect((await sessionOf(user.token)).passkey).toBeUndefined();
  });
});

test("a phished file and password neither pass a passkey's guard nor find a way to one", async () => {
  const passkey = await addPasskey(user.session);
  const { keyId } = await sessionOf((await signInWith(user, passkey)).token);
  const phished = await signIn(user);
  actAs(phished);
  const guarded = (options: object) =>
    codeOf(protectedAction(z.void(), async () => {}, options)(undefined));
  const thiefs = await newPasskey(makePasskey());
  expect([
    await guarded({ passkey: true }),
    await guarded({ passkey: undefined }),
    await codeOf(addKeyAction({ name: "Mine", password, ...thiefs })),
    await outcome(addKey(await sessionOf(phished.token), "Mine", thiefs)),
    await codeOf(revokeKeyAction({ id: keyId, password })),
    await codeOf(renewRecoveryCodesAction({ password })),
    await codeOf(setFileSignInAction({ isOn: true, password })),
    await codeOf(deleteAccountAction({ password })),
    await codeOf(
      changePasswordAction({
        currentPassword: password,
        newPassword: `${password}!`,
        endOthers: true,
      }),
    ),
    await outcome(
      addFirstPasskey(
        { ...user, ...(await prove(user.key)), new_passkey: await newPasskey(makePasskey()) },
        at(),
      ),
    ),
  ]).toEqual(Array(10).fill("passkey_required"));

  const form = { password, ...(await provePasskey(passkey)) };
  // The refused change of password gave the cookie a new token.
  const { value: token } = (await cookies()).get() as { value: string };
  actAs({ token: await confirmIdentity(await sessionOf(token), form) });
  expect(await guarded({ passkey: true, fresh: true })).toBe("ok");
  await database().session.update({
    where: { id: phished.id },
    data: { passkeyProvedAt: at(-601).now },
  });
  expect(await guarded({ passkey: true })).toBe("ok");
  expect(await guarded({ passkey: true, fresh: true })).toBe("passkey_required");
});

test("with sign-in by file off, a file does nothing, until a recovery brings one", async () => {
  expect(await outcome(setFileSignIn(user.session, false))).toBe("passkey_missing");
  const byFile = await signIn(user);
  const passkey = await addPasskey(user.session);
  await setFileSignIn(user.session, false);
  expect([await isLive(byFile), await isLive(user)]).toEqual([false, true]);

  const forgotten = { username: user.username, code: user.codes[0]!, new_password: `${password}!` };
  const attempts = [
    outcome(signIn({ ...user, password: "wrong" })),
    outcome(confirmIdentity(user.session, { password, ...(await prove(user.key)) })),
    outcome(recoverPassword({ ...forgotten, ...(await prove(user.key)) }, at())),
  ];
  expect(await Promise.all(attempts)).toEqual(Array(3).fill("passkey_required"));
  const byPasskey = await recoverPassword({ ...forgotten, ...(await provePasskey(passkey)) }, at());
  const session = await sessionOf(byPasskey.token);
  expect(await outcome(revokeKey(session, session.keyId))).toBe("last_key");

  const back = { ...user, password: forgotten.new_password, key: await makeKey(user.username) };
  await recoverKey({ ...back, code: user.codes[1]!, ...(await enrolment(back.key)) }, at());
  expect([await outcome(signIn(back)), await outcome(signInWith(back, passkey))]).toEqual([
    "ok",
    "invalid_signature",
  ]);
});

test("with sign-in by file off, a sign-in by file ends with the passkey that it showed", async () => {
  const other = await sessionOf((await signInWith(user, await addPasskey(user.session))).token);
  const kept = await addPasskey(other);
  const session = await sessionOf((await signInWith(user, kept)).token);
  await setFileSignIn(session, false);
  expect(await isLive(user)).toBe(true);
  await revokeKey(session, other.keyId);
  expect(await isLive(user)).toBe(false);
});

test("where the site requires a passkey, the server makes no file, which nobody could fetch", async () => {
  settings().ECP_PASSKEY = "require";
  const form = { username: "unfetched", password, key_password: PASSPHRASE };
  expect(await outcome(register(form, at()))).toBe("passkey_required");
});

test("where the site requires a passkey, a file and the password give the first one, and no more", async () => {
  settings().ECP_PASSKEY = "require";
  expect([await isLive(user), await outcome(signIn(user))]).toEqual([false, "passkey_missing"]);
  const passkey = makePasskey();
  const trade = async (changes = {}) =>
    addFirstPasskey(
      { ...user, ...(await prove(user.key)), new_passkey: await newPasskey(passkey), ...changes },
      at(),
    );
  expect(await outcome(trade({ password: "wrong" }))).toBe("wrong_password");
  expect(await isLive(await trade())).toBe(true);
  expect([await outcome(trade()), await outcome(signIn(user))]).toEqual(
    Array(2).fill("passkey_required"),
  );
  expect(await outcome(signInWith(user, passkey))).toBe("ok");
});

test("turning sign-in by file off ends a copied cookie, and a sign-in by file that is under way", async () => {
  await addPasskey(user.session);
  actAs(user);
  expect(await codeOf(setFileSignInAction({ isOn: false, password }))).toBe("ok");
  expect(await isLive(user)).toBe(false);
  expect(await codeOf(protectedAction(z.void(), async () => {})(undefined))).toBe("ok");
  const late = openSignIn({ ...user, passwordVersion: 1 }, { id: user.session.keyId }, at());
  expect(await outcome(late)).toBe("signed_out");
});

test("a file that is revoked while its password is checked gives no first passkey", async () => {
  const new_passkey = await newPasskey(makePasskey());
  const form = { ...user, ...(await prove(user.key)), new_passkey };
  vi.spyOn(passwords, "checkPassword").mockImplementationOnce(async () => {
    await database().key.updateMany({ where: { userId: user.id }, data: { revokedAt: at().now } });
  });
  expect(await outcome(addFirstPasskey(form, at()))).toBe("invalid_signature");
});
