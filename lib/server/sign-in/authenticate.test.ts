import { describe, expect, test, vi } from "vitest";
import { openKeyFile } from "@/lib/keys/open-key-file";
import * as errors from "@/lib/protocol/errors";
import { inDays, makeKey } from "@/test/support/accounts";
import { at, createUser, isLive, outcome, prove, signIn, tally } from "@/test/support/in-process";
import { database } from "../database";
import { authenticate } from "./authenticate";
import { issueChallenge } from "./challenges";
import { checkPassword, hashPassword } from "./passwords";

const argon2 = vi.hoisted(() => ({ verify: vi.fn() }));
vi.mock("@node-rs/argon2", async (original) => {
  const real = await original<typeof import("@node-rs/argon2")>();
  return { ...real, verify: argon2.verify.mockImplementation(real.verify) };
});

const DAY = 86_400;

test("both factors open a session, however the name is typed", async () => {
  const user = await createUser("Straße");
  expect(await isLive(await signIn({ ...user, username: " STRASSE " }))).toBe(true);
});

test("a password counts exactly as typed", async () => {
  const user = await createUser();
  for (const password of [`${user.password} `, user.password.toUpperCase()]) {
    expect(await outcome(signIn({ ...user, password }))).toBe("wrong_password");
  }
});

// The two rows about rate limits are in test/http/challenge.test.ts.
describe("the threats that django-ecp-signer lists", () => {
  test("replay: a signed challenge works once", async () => {
    const user = await createUser();
    const form = { ...user, ...(await prove(user.key)) };
    await authenticate(form, at());
    await expect(authenticate(form, at())).rejects.toThrow(errors.NonceNotFoundError);
  });

  test("concurrent replay: of 50 sign-ins with one nonce, one succeeds", async () => {
    const user = await createUser();
    const form = { ...user, ...(await prove(user.key)) };
    const attempts = Array.from({ length: 50 }, () => authenticate(form, at()));
    expect(await tally(attempts)).toEqual({ ok: 1, nonce_not_found: 49 });
  });

  test("forged signature: one made for another nonce fails", async () => {
    const user = await createUser();
    const form = { ...user, ...(await prove(user.key)), signature: user.key.sign("0".repeat(64)) };
    await expect(authenticate(form, at())).rejects.toThrow(errors.InvalidSignatureError);
  });

  test("stolen certificate: one that the client sends is ignored", async () => {
    const user = await createUser();
    const thief = await makeKey(user.username);
    for (const { certificate } of [user.key, thief]) {
      const form = { ...user, certificate, ...(await prove(thief)) };
      expect(await outcome(authenticate(form, at()))).toBe("invalid_signature");
    }
  });

  test("expired certificate", async () => {
    const attempt = signIn(await createUser(), at(366 * DAY));
    await expect(attempt).rejects.toThrow(errors.CertificateExpiredError);
    expect(await outcome(attempt)).toBe("certificate_expired");
  });

  test("not-yet-valid certificate", async () => {
    const user = await createUser();
    await database().key.updateMany({ where: { userId: user.id }, data: { notBefore: inDays(1) } });
    expect(await outcome(signIn(user))).toBe("certificate_not_yet_valid");
  });

  test("stale nonce: it lasts five minutes", async () => {
    const user = await createUser();
    const after = async (seconds: number) =>
      authenticate({ ...user, ...(await prove(user.key)) }, at(seconds));
    expect(await outcome(after(290))).toBe("ok");
    await expect(after(301)).rejects.toThrow(errors.NonceExpiredError);
  });

  test("stolen key file: it opens with no other passphrase, nor with the password", async () => {
    const user = await createUser();
    const file = Buffer.from(user.key.encryptedPem);
    expect(await outcome(openKeyFile(file, user.password))).toBe("wrong_passphrase");
  });

  test("key file stolen, no passphrase", async () => {
    const file = Buffer.from((await makeKey("alice")).encryptedPem);
    expect(await outcome(openKeyFile(file, ""))).toBe("passphrase_required");
  });

  test("password stolen, no key file: another user's key does not serve", async () => {
    const [user, thief] = [await createUser(), await createUser()];
    expect(await outcome(signIn({ ...user, key: thief.key }))).toBe("invalid_signature");
  });
});

test.each(["00", "not hex"])(
  "a failed attempt with the signature %j uses up the nonce",
  async (signature) => {
    const user = await createUser();
    const form = { ...user, ...(await prove(user.key)) };
    expect(await outcome(authenticate({ ...form, signature }, at()))).not.toBe("ok");
    expect(await outcome(authenticate(form, at()))).toBe("nonce_not_found");
  },
);

test("challenges have unrelated ids", async () => {
  const [first, second] = [await issueChallenge(at()), await issueChallenge(at())];
  expect(Math.abs(first.nonce_id - second.nonce_id)).toBeGreaterThan(1000);
});

test("without the key, every failure looks alike, costs no hash and leaves no trace", async () => {
  const [user, disabled, key] = [await createUser(), await createUser(), await makeKey("x")];
  await database().user.update({ where: { id: disabled.id }, data: { disabledAt: new Date() } });
  const entries = await database().activity.count();
  argon2.verify.mockClear();

  const attempts = [
    signIn({ ...user, key }),
    signIn({ ...user, key }, at(400 * DAY)),
    signIn({ ...disabled, key }),
    signIn({ ...user, key, username: "nobody" }),
    ...Array.from({ length: 20 }, () => signIn({ ...user, key, password: "a wrong guess" })),
  ];
  expect(await tally(attempts)).toEqual({ invalid_signature: 24 });
  expect(argon2.verify).not.toHaveBeenCalled();
  expect(await database().activity.count()).toBe(entries);
  expect(await outcome(signIn(user))).toBe("ok");
  expect(argon2.verify).toHaveBeenCalledOnce();
});

describe("wrong passwords that come with the key", () => {
  test("start a delay at the fifth, which doubles up to 15 minutes and ends with a success", async () => {
    const user = await createUser();
    const wrong = { ...user, password: "a wrong guess" };
    for (let count = 0; count < 4; count++) await outcome(signIn(wrong));

    let elapsed = 0;
    for (const retryAfterSeconds of [15, 30, 60, 120, 240, 480, 900, 900]) {
      const context = at(elapsed);
      expect(await outcome(signIn(wrong, context))).toBe("wrong_password");
      await expect(signIn(user, context)).rejects.toMatchObject({ retryAfterSeconds });
      elapsed += retryAfterSeconds;
    }
    expect(await outcome(signIn(user, at(elapsed)))).toBe("ok");
    expect(await outcome(signIn(wrong, at(elapsed)))).toBe("wrong_password");
    expect(await outcome(signIn(user, at(elapsed)))).toBe("ok");
  });

  test("get no more verdicts in parallel than in a row", async () => {
    const wrong = { ...(await createUser()), password: "a wrong guess" };
    const attempts = Array.from({ length: 20 }, () => signIn(wrong));
    expect(await tally(attempts)).toEqual({ wrong_password: 5, too_many_attempts: 15 });
  });

  test("withhold a right one's verdict if they start a delay while it is hashed", async () => {
    const user = await createUser();
    argon2.verify.mockImplementationOnce(async () => {
      await database().user.update({
        where: { id: user.id },
        data: { throttledUntil: at(15).now },
      });
      return true;
    });
    expect(await outcome(signIn(user))).toBe("too_many_attempts");
    expect(await database().session.count({ where: { userId: user.id } })).toBe(1);
  });

  test("hide a right one that comes late in a burst, also where it has two forms", async () => {
    const { id } = await createUser();
    const passwordHash = await hashPassword("café guess 25");
    const user = await database().user.update({ where: { id }, data: { passwordHash } });
    const attempts = Array.from({ length: 26 }, (_, n) =>
      checkPassword(user, `café guess ${n}`, new Date()),
    );
    expect(await tally(attempts)).toEqual({ wrong_password: 5, too_many_attempts: 21 });
  });

  test("are counted without Prisma's engine, whose start a right one would overtake", async () => {
    const { id } = await createUser();
    const user = await database().user.findUniqueOrThrow({ where: { id } });
    vi.stubGlobal("ecpDatabase", {});
    const refusal = await outcome(checkPassword(user, "a wrong guess", new Date())).finally(
      vi.unstubAllGlobals,
    );
    expect(refusal).toBe("wrong_password");
  });

  test("do not keep right ones from running in parallel", async () => {
    const user = await createUser();
    expect(await tally(Array.from({ length: 12 }, () => signIn(user)))).toEqual({ ok: 12 });
  });
});
