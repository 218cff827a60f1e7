// What format version 3 stored and handed out must keep working after every later migration.
import { beforeAll, expect, inject, test, vi } from "vitest";
import { describeEntry } from "@/components/account/describe-entry";
import { signInRenewed } from "@/features/authorities/server/renew";
import { checkInvitation } from "@/features/invitations/server/invitations";
import { requireUnsigned } from "@/features/signed-actions/server/pending";
import { findOwnReceipt } from "@/features/signed-actions/server/receipts";
import { verifyReceipt } from "@/lib/keys/receipt";
import { deleteAccount } from "@/lib/server/accounts/account";
import { actOnUser } from "@/lib/server/accounts/operator";
import { searchLog, type LogFilter } from "@/lib/server/accounts/site-log";
import { recoverPassword } from "@/lib/server/recovery/recover";
import { checkResetLink } from "@/lib/server/recovery/reset-links";
import { makePasskey } from "@/test/support/authenticator";
import { addDatabase } from "@/test/support/database";
import { at, enrolment, outcome, prove, sessionOf, signIn } from "@/test/support/in-process";
import type { Issued } from "@/test/support/openssl-ca";
import { signInWith } from "@/test/support/passkeys";
import { keyOf } from "@/test/support/publisher";
import { restoreReleasedSite } from "@/test/support/released-site";
import site from "./fixtures/version-3/site.json";
import { migrate } from "./migrations";

const { tokens } = site;

beforeAll(async () => {
  const url = await addDatabase(inject("templateUrl"));
  await restoreReleasedSite(url, "version-3/site.sql");
  await migrate(url);
  vi.stubEnv("DATABASE_URL", url).stubEnv("AUTH_SECRET", site.secret);
  vi.useFakeTimers({ toFake: ["Date"], now: Date.parse(site.time) + 60_000 });
  return () => void vi.useRealTimers();
});

function person(username: keyof typeof site.people) {
  const key = keyOf(site.people[username] as unknown as Issued);
  return { username, password: site.password, key };
}

async function log(filter: LogFilter) {
  return (await searchLog(filter, 1, new Date())).items.reverse().map((entry) => {
    const { title, subject, actor } = describeEntry(entry);
    return [entry.username, title, subject, actor.replace(/^test, .*/, "a browser")].join("|");
  });
}

test("old entries show, each with who acted", async () => {
  expect(await log({ account: "bob" })).toEqual([
    "bob|Account created||a browser",
    "bob|Role given|editor|By the administrator Ada",
    "bob|Sign-in failed|wrong password, with the key “First key”|a browser",
    "bob|Key added|Spare|a browser",
    "bob|Key renamed|Spare → Lent, by Eve|a browser",
    "bob|Certificate ends soon|Lent, by Eve|By the site itself",
    "bob|Sign-ins ended|all, by the operator|By the operator",
    "bob|Signed in|First key|a browser",
    "bob|Reset link issued||By the administrator Ada",
  ]);
  expect(await log({ actor: "authority" })).toEqual([
    "gone|Certificate revoked by its authority|First key|By the authority",
  ]);
});

test("sign-ins, links, a receipt and what was signed once still hold", async () => {
  const ada = await sessionOf(tokens.ada);
  expect(ada.roles).toEqual(["admin"]);
  expect((await sessionOf(tokens.good)).identity).toMatchObject({ authority: "acme", id: "good" });
  expect(await checkInvitation(tokens.invitation, at())).toBe("Newcomer");
  expect(await checkResetLink(tokens.resetLink, at())).toMatchObject({ username: "bob" });
  const receipt = JSON.stringify(await findOwnReceipt(ada, site.receiptId));
  expect((await verifyReceipt(receipt)).heading.username).toBe("Ada");
  expect(await outcome(requireUnsigned("Pay", "invoice 7"))).toBe("already_signed");
});

test("keys, a passkey and a code work, and a remembered revocation keeps its holder out", async () => {
  const { keyPem, id } = site.passkey;
  const [bob, gone] = [person("bob"), person("gone")];
  const recovery = { ...bob, code: site.people.bob.code, new_password: "some new words" };
  expect([
    await outcome(signIn(person("good"))),
    await outcome(signIn(person("cyd"))),
    await outcome(signInWith(person("cyd"), makePasskey({ keyPem, id: Buffer.from(id, "hex") }))),
    await outcome(recoverPassword({ ...recovery, ...(await prove(bob.key)) }, at())),
    await outcome(signInRenewed({ ...gone, ...(await enrolment(gone.key)) }, at())),
  ]).toEqual(["ok", "passkey_required", "ok", "ok", "certificate_revoked"]);
});

test("an administrator's old acts outlive both accounts", async () => {
  for (const name of ["ada", "bob"]) await deleteAccount(await actOnUser(name, new Date()));
  expect(await log({ actor: "ada" })).toEqual([
    "bob|Role given|editor|By the administrator Ada",
    "bob|Reset link issued||By the administrator Ada",
    "Newcomer|Invitation made|Newcomer|By the administrator Ada",
  ]);
});
