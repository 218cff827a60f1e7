import { afterAll, expect, test } from "vitest";
import { PASSWORD } from "@/test/support/accounts";
import { Client } from "@/test/support/client";
import { createRoot, removeAuthorities } from "@/test/support/openssl-ca";
import { keyOf, startPublisher } from "@/test/support/publisher";
import { runEcp } from "@/test/support/run-ecp";
import { startSite, verdict } from "@/test/support/site";

const CRON_SECRET = "a secret for the scheduler";
const site = await startSite({ CRON_SECRET });
const publisher = await startPublisher();
afterAll(publisher.stop);
afterAll(removeAuthorities);

const ecp = (...args: string[]) => runEcp(site.databaseUrl, ...args);
const root = createRoot();
const issuing = root.intermediate();
const holder = issuing.issue({ subject: "/CN=Ann Lee/serialNumber=E-1", key: "rsa:2048" });

test("the operator trusts a CA, a user signs in, and the cron route learns of the revocation", async () => {
  const add = ["authorities", "add", "acme", issuing.certificatePath, "--identity", "serialNumber"];
  await expect(ecp(...add)).rejects.toThrow("--no-revocation");
  const url = publisher.publish("/ca.crl", issuing.list().der);
  expect(await ecp(...add, "--crl", url)).toMatch(/^acme: ok\./);

  const client = new Client(site.url);
  const account = { username: "ann", password: PASSWORD, key: keyOf(holder) };
  expect(await verdict(client.register(account))).toBe("201");
  expect(await client.signIn(account)).toBe("ok");
  for (const path of ["/api/me", "/api/auth/session"]) {
    const { identity } = await (await client.fetch(path)).json();
    expect(identity).toEqual({ authority: "acme", id: "E-1", name: "Ann Lee" });
  }

  // As if a day had passed, with the list out of reach.
  publisher.publish("/ca.crl", "");
  await site.sql("UPDATE revocation_lists SET next_update = '2020-01-01'");
  await expect(ecp("authorities", "refresh")).rejects.toMatchObject({ code: 1 });
  const form = { username: "ann", password: PASSWORD, ...(await client.prove(account.key)) };
  const answer = client.copy().postToAuth("callback/credentials", form);
  expect(await verdict(answer)).toBe("503 revocation_unavailable");
  await expect(ecp("doctor")).rejects.toMatchObject({
    stdout: expect.stringMatching(/FAIL +Authority +acme: The list of CN=Test Issuing CA ran out/),
  });
  expect(await client.meStatus()).toBe(200);

  issuing.revoke(holder);
  publisher.publish("/ca.crl", issuing.list().der);
  const headers = { authorization: `Bearer ${CRON_SECRET}` };
  const cron = await (await client.fetch("/api/cron/cleanup", { headers })).json();
  expect(cron.authorities).toEqual({ acme: [] });
  expect([await client.meStatus(), await client.signIn(account)]).toEqual([
    401,
    "certificate_revoked",
  ]);
});

test("a renewal signs in, and neither a forgetful delta nor an older certificate undoes a revocation", async () => {
  const ca = createRoot();
  const urls = [
    publisher.publish("/full", ca.list().der),
    publisher.publish("/delta", ca.list({ deltaOf: 1 }).der),
  ];
  const lists = urls.flatMap((url) => ["--crl", url]);
  await ecp(
    "authorities",
    "add",
    "staff",
    ca.certificatePath,
    "--identity",
    "serialNumber",
    ...lists,
  );
  const subject = "/CN=Bo/serialNumber=E-2";
  const older = ca.issue({ subject });
  const [newer, next] = [ca.issue({ subject, key: older }), ca.issue({ subject })];
  const client = new Client(site.url);
  const account = { username: "bob", password: PASSWORD };
  async function renew(issued: typeof older) {
    const key = keyOf(issued);
    const form = { ...account, certificate: key.certificate, ...(await client.prove(key)) };
    return verdict(client.postJson("/ecp/authorities/renew/", form));
  }
  expect(await verdict(client.register({ ...account, key: keyOf(older) }))).toBe("201");
  expect([await renew(newer), await client.meStatus()]).toEqual(["200", 200]);

  ca.revoke(newer, "keyCompromise");
  publisher.publish("/delta", ca.list({ deltaOf: 1 }).der);
  await ecp("authorities", "refresh", "staff");
  publisher.publish("/delta", ca.list({ deltaOf: ca.list().number }).der);
  expect(await ecp("authorities", "refresh", "staff")).toMatch(
    /^staff: warn\. A delta .* builds on/,
  );
  expect(await client.meStatus()).toBe(401);
  expect([await renew(newer), await renew(older)]).toEqual(
    Array(2).fill("400 certificate_revoked"),
  );
  expect([await renew(next), await client.meStatus()]).toEqual(["200", 200]);
});

test.each(["identity", "renew"])(
  "/ecp/authorities/%s/ refuses what is no certificate",
  async (route) => {
    const client = new Client(site.url);
    const proof = await client.prove(keyOf(holder));
    const form = { username: "ann", password: PASSWORD, certificate: "-----BEGIN", ...proof };
    expect((await client.postJson(`/ecp/authorities/${route}/`, form)).status).toBe(400);
    expect(await verdict(client.postJson(`/ecp/authorities/${route}/`, {}))).toBe(
      "400 invalid_request",
    );
  },
);
