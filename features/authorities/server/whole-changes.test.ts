// Each change here fails halfway, or meets another. It must then be whole, or absent.
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { withConnection } from "@/scripts/database/connect";
import { actOnUser } from "@/lib/server/accounts/operator";
import { database } from "@/lib/server/database";
import { enrol, issueTo, publisher, refresh, trust } from "@/test/support/authorities";
import { at, isLive, outcome, signIn } from "@/test/support/in-process";
import { createRoot, daysFromNow, type Authority } from "@/test/support/openssl-ca";
import { unbindIdentity } from "./manage";

afterEach(() => void vi.restoreAllMocks());
const DAY = 86_400;
const listOf = (ca: Authority) => ({
  crlUrls: [publisher.publish("/ca.crl", ca.list({ nextUpdate: daysFromNow(300) }).der)],
});

/** Has PostgreSQL fail each such statement, until the function that it gives is called. */
async function breakStatement(statement: string) {
  await database().$executeRawUnsafe(`
    CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''cut off''; END';
    CREATE TRIGGER fail BEFORE ${statement} FOR EACH ROW EXECUTE FUNCTION fail()`);
  const mend = async () =>
    void (await database().$executeRaw`DROP FUNCTION IF EXISTS fail CASCADE`);
  onTestFinished(mend);
  return mend;
}

test("a second run prolongs what an interrupted renewal of the CA's certificate did not", async () => {
  const ca = createRoot({ notAfter: daysFromNow(10) });
  const terms = listOf(ca);
  await trust(ca, terms);
  const user = await enrol(issueTo(ca));
  const replace = () =>
    trust(createRoot({ key: ca, notAfter: daysFromNow(900) }), terms, { replaces: true });

  const mend = await breakStatement("UPDATE OF not_after ON keys");
  await expect(replace()).rejects.toThrow("cut off");
  await mend();
  await replace();
  expect(await outcome(signIn(user, at(20 * DAY)))).toBe("ok");
});

test("a renewal whose list does not load prolongs no key", async () => {
  const ca = createRoot({ notAfter: daysFromNow(10) });
  await trust(ca, listOf(ca));
  const user = await enrol(issueTo(ca));
  const renewed = createRoot({ key: ca, notAfter: daysFromNow(900) });
  const broken = { crlUrls: [publisher.publish("/other.crl", Buffer.from("no list"))] };
  expect(await outcome(trust(renewed, broken, { replaces: true }))).toBe("revocation_unavailable");
  expect(await outcome(signIn(user, at(20 * DAY)))).toBe("certificate_expired");
});

test.each(["DELETE ON sessions", "INSERT ON activity"])(
  "a hold whose %s fails at first still ends the sessions, and is logged",
  async (statement) => {
    const ca = createRoot();
    await trust(ca, listOf(ca));
    const user = await enrol(issueTo(ca));
    ca.revoke(user, "certificateHold");
    listOf(ca);
    const mend = await breakStatement(statement);
    await expect(refresh()).rejects.toThrow("cut off");
    await mend();
    expect(await outcome(signIn(user))).toBe("certificate_revoked");

    ca.release(user);
    listOf(ca);
    await refresh();
    expect([await isLive(user), await outcome(signIn(user))]).toEqual([false, "ok"]);
    const where = { userId: user.session.user.id, type: "certificate_revoked" };
    expect(await database().activity.count({ where })).toBe(1);
  },
);

test("unbinding waits for a refresh, which would write its verdict over it", async () => {
  const ca = createRoot();
  await trust(ca, listOf(ca));
  const user = await enrol(issueTo(ca));
  const actor = await actOnUser(user.username, new Date());

  await withConnection(process.env.DATABASE_URL!, async (refresher) => {
    await refresher.query("BEGIN; SELECT FROM certificate_authorities FOR NO KEY UPDATE");
    const unbinding = unbindIdentity(actor, "acme");
    const waiting = `SELECT FROM pg_locks WHERE pg_backend_pid() = ANY(pg_blocking_pids(pid))`;
    await expect.poll(async () => (await refresher.query(waiting)).rowCount).toBeGreaterThan(0);
    await refresher.query("UPDATE issued_keys SET standing = 'good' WHERE key_id = $1", [
      user.session.keyId,
    ]);
    await refresher.query("COMMIT");
    await unbinding;
  });
  expect(await outcome(signIn(user))).toBe("untrusted_certificate");
});
