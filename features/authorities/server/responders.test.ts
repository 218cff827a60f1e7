import type { ServerResponse } from "node:http";
import { expect, test } from "vitest";
import { database } from "@/lib/server/database";
import { settings } from "@/lib/server/settings";
import { enrol, issueTo, publisher, refresh, stateOf, trust } from "@/test/support/authorities";
import { at, isLive, outcome, signIn } from "@/test/support/in-process";
import { createRoot, type Authority } from "@/test/support/openssl-ca";
import { refreshDue } from "./refresh";

const MINUTE = 60;
const respond = (ca: Authority, options = {}) =>
  publisher.publish("/ocsp", (request) => ca.answer(request, options));

async function setUp(options = {}) {
  const ca = createRoot();
  await trust(ca, { ocspUrls: [respond(ca, options)] });
  return { ca, user: await enrol(issueTo(ca)) };
}

test("an answer is cached for ten minutes, and a stranger causes no request", async () => {
  const { ca, user } = await setUp();
  await signIn(user, at(9 * MINUTE));
  await outcome(signIn({ ...user, key: issueTo(ca).key }, at(11 * MINUTE)));
  expect(publisher.requests).toHaveLength(1);
  ca.revoke(user);
  expect(await outcome(signIn(user, at(11 * MINUTE)))).toBe("certificate_revoked");
  expect(await isLive(user)).toBe(false);
});

test.each([
  ["unauthorized", 6],
  ["malformedRequest", 1],
])("a responder that answers a nonce with %s is asked without one", async (_, code) => {
  const ca = createRoot();
  const NONCE = Buffer.from("2b0601050507300102", "hex");
  const url = publisher.publish("/ocsp", (request) =>
    request.includes(NONCE) ? Uint8Array.of(0x30, 3, 0x0a, 1, code) : ca.answer(request),
  );
  await trust(ca, { ocspUrls: [url] });
  const user = await enrol(issueTo(ca));
  expect(publisher.requests).toHaveLength(2);
  ca.revoke(user);
  expect(await outcome(signIn(user, at(11 * MINUTE)))).toBe("certificate_revoked");

  publisher.publish("/ocsp", Uint8Array.of(0x30, 3, 0x0a, 1, code));
  expect(await outcome(enrol(issueTo(ca)))).toBe("revocation_unavailable");
});

test("keys that are signed in are asked about in the background, and a revocation is final", async () => {
  const { ca, user } = await setUp();
  ca.revoke(user);
  await refreshDue(at(11 * MINUTE).now);
  expect(await isLive(user)).toBe(false);
  ca.release(user);
  await refresh();
  expect(await outcome(signIn(user, at(22 * MINUTE)))).toBe("certificate_revoked");
});

test("a responder that is down for the intermediates does not stop the asking about people", async () => {
  const root = createRoot();
  const issuing = root.intermediate();
  const ocspUrls = [respond(issuing), publisher.publish("/root", (it) => root.answer(it))];
  await trust(root, { intermediates: [issuing.certificatePem], ocspUrls });
  // More than three batches.
  for (let count = 0; count < 25; count++) await enrol(issueTo(issuing));
  publisher.publish("/root", "");
  await refresh();
  expect(await database().ocspAnswer.count({ where: { checkAt: { gt: new Date() } } })).toBe(25);
});

test("a refresh sets the cache aside, and a hold can be lifted", async () => {
  const { ca, user } = await setUp();
  ca.hold(user);
  await refresh();
  expect([await isLive(user), await outcome(signIn(user))]).toEqual([false, "certificate_revoked"]);
  ca.release(user);
  await refresh();
  expect(await outcome(signIn(user))).toBe("ok");
});

test.each<[string, (ca: Authority) => void, RegExp]>([
  ["down", () => publisher.publish("/ocsp", (_, answer) => void answer.destroy()), /reached/],
  ["slow", () => publisher.publish("/ocsp", () => {}), /took over 5 s/],
  ["stale", (ca) => respond(ca, { minutes: 1 }), /stale/],
  ["signed by another key", (ca) => respond(ca, { signer: createRoot() }), /sign/],
  ["signed by a user", (ca) => respond(ca, { signer: ca.issue() }), /sign/i],
])(
  "with a responder that is %s, a sign-in is unavailable and not revoked",
  async (_, spoil, cause) => {
    const { ca, user } = await setUp({ minutes: 2 });
    spoil(ca);
    expect(await outcome(signIn(user, at(3 * MINUTE)))).toBe("revocation_unavailable");
    expect(await stateOf()).toMatchObject({
      verdict: "FAIL",
      problems: [expect.stringMatching(cause)],
    });
    expect(await isLive(user)).toBe(true);
    respond(ca);
    expect(await outcome(signIn(user, at(3 * MINUTE)))).toBe("ok");
    expect((await stateOf()).verdict).toBe("ok");
  },
);

test("while the responder is down, its last answer counts to its end, and the grace period", async () => {
  const { ca, user } = await setUp({ minutes: 30 });
  publisher.publish("/ocsp", "");
  settings().ECP_REVOCATION_GRACE_SECONDS = 10 * MINUTE;
  const verdictAt = (minutes: number) => outcome(signIn(user, at(minutes * MINUTE)));
  expect([await verdictAt(20), await verdictAt(35)]).toEqual(["ok", "ok"]);
  expect(await verdictAt(45)).toBe("revocation_unavailable");
  expect(await outcome(enrol(issueTo(ca)))).toBe("revocation_unavailable");
});

test("a root's list serves beside a delegate of the issuing CA, behind a URL that fails", async () => {
  const root = createRoot();
  const issuing = root.intermediate();
  await trust(root, {
    intermediates: [issuing.certificatePem],
    crlUrls: [publisher.publish("/root.crl", root.list().der)],
    ocspUrls: [`${publisher.url}/none`, respond(issuing, { signer: issuing.responder() })],
  });
  expect(await outcome(signIn(await enrol(issueTo(issuing))))).toBe("ok");
  expect(publisher.requests).toEqual([
    "/root.crl",
    "/none",
    expect.stringMatching(/^\/none\/M/),
    "/ocsp",
  ]);
});

test.each([
  ["405", (response: ServerResponse) => void response.writeHead(405).end()],
  ["a page", () => "<html>Use GET</html>"],
  ["malformedRequest", () => Uint8Array.of(0x30, 3, 0x0a, 1, 1)],
  ["a closed connection", (response: ServerResponse) => void response.destroy()],
])("a responder that answers a POST with %s is asked by GET", async (_, refuse) => {
  const ca = createRoot();
  publisher.publish("/get/*", (_body, { req }) =>
    ca.answer(Buffer.from(decodeURIComponent(req.url!.slice("/get/".length)), "base64")),
  );
  await trust(ca, { ocspUrls: [publisher.publish("/get", (_body, response) => refuse(response))] });
  const user = await enrol(issueTo(ca));
  ca.revoke(user);
  expect(await outcome(signIn(user, at(11 * MINUTE)))).toBe("certificate_revoked");
});
