import { describe, expect, test } from "vitest";
import { actOnUser } from "@/lib/server/accounts/operator";
import { addKey } from "@/lib/server/keys/keys";
import { recoverKey } from "@/lib/server/recovery/recover";
import { issueResetLink, resetAccount } from "@/lib/server/recovery/reset-links";
import { makeKey, type TestKey } from "@/test/support/accounts";
import { enrol, issueTo, publisher, refresh, renew, trust } from "@/test/support/authorities";
import { at, enrolment, outcome } from "@/test/support/in-process";
import { createRoot, daysFromNow, type Authority } from "@/test/support/openssl-ca";
import { removeAuthority, unbindIdentity } from "./manage";

type Holder = Awaited<ReturnType<typeof enrol<ReturnType<typeof issueTo>>>>;

const LATER = 15 * 60;
const publish = (ca: Authority) => publisher.publish("/ca.crl", ca.list().der);

async function setUp(source: "list" | "responder" = "list") {
  const ca = createRoot();
  const responder = publisher.publish("/ocsp", (request) => ca.answer(request));
  await trust(ca, source === "list" ? { crlUrls: [publish(ca)] } : { ocspUrls: [responder] });
  const user = await enrol(issueTo(ca, { notBefore: daysFromNow(-10) }));
  async function revoke(issued: Parameters<Authority["revoke"]>[0] = user, reason?: string) {
    if (reason === "hold") ca.hold(issued);
    else ca.revoke(issued, "superseded");
    if (source === "responder") return;
    publish(ca);
    await refresh();
  }
  return { ca, user, revoke };
}

async function recover({ username, password, codes }: Holder, key?: TestKey, seconds = 0) {
  const enrolled = await enrolment(key ?? (await makeKey(username)), at(seconds));
  return outcome(recoverKey({ username, password, code: codes[0]!, ...enrolled }, at(seconds)));
}

describe("while an identity's latest certificate is revoked, a code", () => {
  test("adds only a valid one from the same authority, and a refusal does not spend it", async () => {
    const { ca, user, revoke } = await setUp();
    const other = createRoot({ subject: "/CN=Other" });
    await trust(other, { name: "other" });
    await revoke();
    expect(await recover(user)).toBe("shut_out");
    expect(await recover(user, issueTo(other).key)).toBe("shut_out");
    expect(await recover(user, issueTo(ca).key)).toBe("identity_mismatch");
    expect(await recover(user, issueTo(ca, { id: user.id }).key)).toBe("ok");
  });

  test("adds no other if only a responder knows, and has not been asked", async () => {
    const { user, revoke } = await setUp("responder");
    await revoke();
    expect(await recover(user, undefined, LATER)).toBe("shut_out");
  });

  test("adds no other once the certificate has ended, or the authority is gone", async () => {
    const { user, revoke } = await setUp();
    await revoke();
    const key = await makeKey(user.username, { notAfter: daysFromNow(900) });
    expect(await recover(user, key, 400 * 86_400)).toBe("shut_out");
    await removeAuthority("acme", new Date());
    expect(await recover(user)).toBe("shut_out");
  });

  test("tells nobody so without the password", async () => {
    const { user, revoke } = await setUp();
    await revoke();
    expect(await recover({ ...user, password: "a wrong guess" })).toBe("recovery_failed");
  });
});

test("a hold shuts its holder out until it is lifted", async () => {
  const { ca, user, revoke } = await setUp();
  await revoke(user, "hold");
  expect(await recover(user)).toBe("shut_out");
  ca.release(user);
  publish(ca);
  await refresh();
  expect(await recover(user)).toBe("ok");
});

test("a holder stays out while nobody can say whether their certificate stands", async () => {
  const { user } = await setUp("responder");
  publisher.publish("/ocsp", Buffer.from("down"));
  expect(await recover(user, undefined, 30 * 86_400)).toBe("revocation_unavailable");
});

test("it is the latest certificate that counts", async () => {
  const first = await setUp();
  await renew({ ...first.user, key: issueTo(first.ca, { id: first.user.id }).key });
  await first.revoke();
  expect(await recover(first.user)).toBe("ok");

  const user = await enrol(issueTo(first.ca, { notBefore: daysFromNow(-10) }));
  const latest = issueTo(first.ca, { id: user.id });
  await addKey(user.session, "Latest", await enrolment(latest.key));
  await first.revoke(latest);
  expect(await recover(user)).toBe("shut_out");
});

test("a reset link lets the holder in, and tells its maker of the revocation", async () => {
  const { user, revoke } = await setUp();
  expect((await issueResetLink(user.session.user, at())).shutOutBy).toEqual([]);
  await revoke();
  const { token, shutOutBy } = await issueResetLink(user.session.user, at());
  expect(shutOutBy).toEqual(["acme"]);
  const key = await enrolment(await makeKey(user.username));
  expect(await outcome(resetAccount({ token, password: user.password, ...key }, at()))).toBe("ok");
});

test("an account that is freed of its identity recovers as any other", async () => {
  const { user, revoke } = await setUp();
  await revoke();
  await unbindIdentity(await actOnUser(user.username, new Date()), "acme");
  expect(await recover(user)).toBe("ok");
});
