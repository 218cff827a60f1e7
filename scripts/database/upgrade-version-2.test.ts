// What format version 2 stored and handed out must keep working after every later migration.
import { afterAll, beforeAll, expect, inject, test, vi } from "vitest";
import { findAuthorities } from "@/features/authorities/server/standing";
import { refreshNow } from "@/features/authorities/server/refresh";
import { signInRenewed } from "@/features/authorities/server/renew";
import { checkInvitation } from "@/features/invitations/server/invitations";
import { findOwnReceipt } from "@/features/signed-actions/server/receipts";
import { verifyPasskeyReceipt, verifyReceipt, type PasskeyReceipt } from "@/lib/keys/receipt";
import { database } from "@/lib/server/database";
import { checkResetLink } from "@/lib/server/recovery/reset-links";
import { settings } from "@/lib/server/settings";
import { makePasskey } from "@/test/support/authenticator";
import { addDatabase } from "@/test/support/database";
import { at, enrolment, outcome, register, sessionOf, signIn } from "@/test/support/in-process";
import type { Issued } from "@/test/support/openssl-ca";
import { signInWith } from "@/test/support/passkeys";
import { keyOf, startPublisher } from "@/test/support/publisher";
import { restoreReleasedSite } from "@/test/support/released-site";
import site from "./fixtures/version-2/site.json";
import { migrate } from "./migrations";

const { tokens, lists, receipts } = site;
const publisher = await startPublisher();
afterAll(publisher.stop);

beforeAll(async () => {
  const url = await addDatabase(inject("templateUrl"));
  await restoreReleasedSite(url, "version-2/site.sql");
  await migrate(url);
  vi.stubEnv("DATABASE_URL", url).stubEnv("AUTH_SECRET", site.secret);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(site.time) + 60_000 });
  await change("acme", { crlUrls: [`${publisher.url}/ca.crl`, `${publisher.url}/delta.crl`] });
  await change("state", { ocspUrls: [`${publisher.url}/ocsp`] });
  return () => void vi.useRealTimers();
});

const change = (name: string, data: object) =>
  database().certificateAuthority.update({ where: { name }, data });

function person(username: keyof typeof site.people, other: Partial<Issued> = {}) {
  const key = keyOf({ ...site.people[username], ...other } as Issued);
  return { username, password: site.password, key };
}

function usePasskeyOf(username: keyof typeof site.passkeys) {
  const { keyPem, id } = site.passkeys[username];
  return outcome(signInWith(person(username), makePasskey({ keyPem, id: Buffer.from(id, "hex") })));
}

async function enter(way: typeof register | typeof signInRenewed, who: ReturnType<typeof person>) {
  return outcome(way({ ...who, ...(await enrolment(who.key)) }, at()));
}

async function refresh(complete: string) {
  publisher.publish("/ca.crl", complete);
  publisher.publish("/delta.crl", lists.emptyDelta);
  expect(await refreshNow((await findAuthorities("acme"))[0]!, new Date())).toEqual([]);
}

test("sign-ins keep their roles and identities, and links still hold", async () => {
  expect(await sessionOf(tokens.ada)).toMatchObject({ roles: ["admin"] });
  expect((await sessionOf(tokens.good)).identity).toMatchObject({ authority: "acme", id: "good" });
  expect((await sessionOf(tokens.citizen)).identity).toMatchObject({ authority: "state" });
  expect(await checkInvitation(tokens.adasInvitation, at())).toBe("Newcomer");
  expect(await checkInvitation(tokens.operatorsInvitation, at())).toBe("Guest");
  expect(await checkResetLink(tokens.adasResetLink, at())).toMatchObject({ username: "good" });
});

test("key files, issued certificates and passkeys sign in", async () => {
  for (const name of ["ada", "good", "citizen"] as const) {
    expect(await outcome(signIn(person(name)))).toBe("ok");
  }
  expect(await usePasskeyOf("ada")).toBe("ok");
  settings().ECP_SELF_SIGNED = "refuse";
  expect([await usePasskeyOf("good"), await usePasskeyOf("leaked")]).toEqual([
    "ok",
    "certificate_revoked",
  ]);
  settings().ECP_SELF_SIGNED = "allow";
});

test("receipts of versions 2 and 3 are found, and verify", async () => {
  for (const name of ["good", "ada"] as const) {
    const { receiptId, receipt } = receipts[name];
    expect(await findOwnReceipt(await sessionOf(tokens[name]), receiptId)).toEqual(receipt);
  }
  const verified = [
    await verifyReceipt(JSON.stringify(receipts.good.receipt)),
    await verifyPasskeyReceipt(receipts.ada.receipt as PasskeyReceipt),
  ];
  expect(verified.map(({ heading }) => heading.username)).toEqual(["good", "ada"]);
  expect(await database().keptReceipt.count()).toBe(2);
});

test("a renewal or a registration brings back nobody whom the lists have dropped", async () => {
  await refresh(lists.complete);
  const attempts = [
    await enter(signInRenewed, person("forgotten")),
    await enter(signInRenewed, person("answered")),
    await enter(
      signInRenewed,
      person("leaked", { certificatePem: site.leakedKeysOtherCertificate }),
    ),
    await enter(register, person("stranger")),
    await enter(register, person("refused")),
  ];
  expect(attempts).toEqual(Array(5).fill("certificate_revoked"));
});

test("what was revoked or on hold stays out, and a newer list lifts the hold", async () => {
  for (const name of ["leaked", "held", "forgotten", "answered"] as const) {
    expect(await outcome(signIn(person(name)))).toBe("certificate_revoked");
  }
  expect(await enter(register, person("stranger"))).toBe("certificate_revoked");
  await refresh(lists.withoutHold);
  expect(await outcome(signIn(person("held")))).toBe("ok");
});

test("pending links are known by the administrator who made them", async () => {
  const issuer = { username: "ada" };
  expect(await database().resetLink.count({ where: { issuer } })).toBe(1);
  expect(await database().inviteLink.findMany({ where: { issuer } })).toMatchObject([
    { username: "Newcomer" },
  ]);
});
