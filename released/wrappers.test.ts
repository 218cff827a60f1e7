// Code that was written against the old paths and signatures, as an app may still have it.
import { expect, test } from "vitest";
import {
  DAMAGED_CERTIFICATE,
  explainNoCertificate,
} from "@/lib/keys/formats/explain-no-certificate";
import { ECPAuthError } from "@/lib/protocol/errors";
import { recordFailure, verifyBothFactors } from "@/lib/server/authenticate";
import { database } from "@/lib/server/database";
import { usableKeys } from "@/lib/server/keys";
import { requireFileAllowed } from "@/lib/server/passkey-rules";
import { openSession } from "@/lib/server/sessions";
import { settings } from "@/lib/server/settings";
import { identifySigner } from "@/lib/server/signer";
import { checkKey } from "@/lib/server/trust";
import { at, createUser, isLive, outcome, prove } from "@/test/support/in-process";

test.each([true, false])(
  "a sign-in of an app's own works, with isAttempt %s",
  async (isAttempt) => {
    const { id: userId, key: file, ...account } = await createUser();
    const verify = async (password: string) =>
      verifyBothFactors({ ...account, password, ...(await prove(file)) }, at(), {
        opensSession: isAttempt,
      });
    expect(await outcome(verify("wrong"))).toBe("wrong_password");
    const { user, key } = await verify(account.password);
    expect(await isLive(await openSession({ ...user, isAttempt }, key, at()))).toBe(true);

    await recordFailure(new ECPAuthError("forbidden"), user, key.name, at());
    const entries = await database().activity.findMany({
      where: { userId },
      orderBy: { id: "asc" },
    });
    expect(entries.map(({ type }) => type).join()).toBe(
      "registered,sign_in_failed,signed_in,sign_in_failed",
    );
    expect(await database().user.count({ where: { id: userId, failedAttempts: 0 } })).toBe(1);
  },
);

test("a key is found, checked and counted", async () => {
  const { id, username, key: file } = await createUser();
  const { key } = await identifySigner(username, await prove(file), new Date());
  expect(key.issued).toBeNull();
  expect(await outcome(checkKey(key, new Date()))).toBe("ok");
  expect(await outcome(checkKey(key, at(400 * 86_400).now))).toBe("certificate_expired");
  expect(await database().key.count({ where: usableKeys(id, new Date()) })).toBe(1);
});

test("untilFirst spares an account that has no passkey", async () => {
  const { session } = await createUser();
  settings().ECP_PASSKEY = "require";
  const ask = (untilFirst: boolean) =>
    outcome(requireFileAllowed(session.user, new Date(), { untilFirst }));
  expect([await ask(true), await ask(false)]).toEqual(["ok", "passkey_missing"]);
  settings().ECP_PASSKEY = "allow";
});

test("the sentence for a damaged certificate is the catalogue's", () => {
  expect(explainNoCertificate([{ kind: "other", what: null }])).toBe(DAMAGED_CERTIFICATE);
});
