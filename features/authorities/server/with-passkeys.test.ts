import { expect, test } from "vitest";
import { settings } from "@/lib/server/settings";
import { enrol, issueTo, publisher, refresh, renew, trust } from "@/test/support/authorities";
import { at, isLive, outcome } from "@/test/support/in-process";
import {
  createRoot,
  daysFromNow,
  type Authority,
  type ListOptions,
} from "@/test/support/openssl-ca";
import { addPasskey, signInWith } from "@/test/support/passkeys";

const MINUTE = 60;
const publish = (ca: Authority, options: ListOptions = {}, path = "/ca.crl") =>
  publisher.publish(path, ca.list({ nextUpdate: daysFromNow(9), ...options }).der);
const respond = (ca: Authority, options = {}, path = "/ocsp") =>
  publisher.publish(path, (request) => ca.answer(request, options));

const SOURCES = {
  list: (ca: Authority) => ({ crlUrls: [publish(ca)] }),
  responder: (ca: Authority) => ({ ocspUrls: [respond(ca)] }),
};

async function setUp(terms: (ca: Authority) => object = SOURCES.list, options = {}) {
  const ca = createRoot();
  await trust(ca, terms(ca));
  const user = await enrol(issueTo(ca, options));
  const withSameKey = () => ({ ...user, ...issueTo(ca, { id: user.id, key: user }), ...named });
  const named = { username: user.username };
  return { ca, user, withSameKey, learn: () => (publish(ca), refresh()) };
}

test.each(["revoked", "held", "revoked unseen"])(
  "a passkey whose certificate was %s stays dead when that key gets a new one",
  async (how) => {
    settings().ECP_SELF_SIGNED = "refuse";
    const isSeen = how !== "revoked unseen";
    const { ca, user, withSameKey, learn } = await setUp(SOURCES[isSeen ? "list" : "responder"]);
    const passkey = await addPasskey(user.session);
    if (how === "held") ca.hold(user);
    else ca.revoke(user, "affiliationChanged");
    if (isSeen) await learn();
    await renew(withSameKey(), at(11 * MINUTE));
    expect(await outcome(signInWith(user, passkey))).toBe("untrusted_certificate");
  },
);

test("a sign-in ends with its certificate, and so does one by a passkey that lives by it", async () => {
  settings().ECP_SELF_SIGNED = "refuse";
  const { user } = await setUp(SOURCES.list, { notAfter: at(10 * MINUTE).now });
  const opened = await signInWith(user, await addPasskey(user.session));
  const liveAfter = (minutes: number) =>
    Promise.all([user, opened].map((it) => isLive(it, at(minutes * MINUTE))));
  expect(await liveAfter(9)).toEqual([true, true]);
  expect(await liveAfter(11)).toEqual([false, false]);
  settings().ECP_SELF_SIGNED = "allow";
  expect(await liveAfter(11)).toEqual([false, true]);
});
