import { expect, test } from "vitest";
import { changePassword, deleteAccount } from "@/lib/server/accounts/account";
import { changeAccount, type Actor } from "@/lib/server/accounts/change-account";
import { disableUser, enableUser, signOutUser } from "@/lib/server/accounts/operator";
import { cancelLink, listLinks } from "@/lib/server/accounts/pending-links";
import type { User } from "@/lib/server/context";
import { database } from "@/lib/server/database";
import { recoverPassword } from "@/lib/server/recovery/recover";
import { checkResetLink, issueResetLink } from "@/lib/server/recovery/reset-links";
import { addRole, removeRole } from "@/lib/server/roles";
import { at, createUser, outcome, prove, tally } from "@/test/support/in-process";
import { checkInvitation, inviteUser } from "./invitations";

const LIVE = ["ok", "ok"];
const ENDED = ["reset_link_invalid", "invitation_invalid"];

const operatorOn = (user: User) => ({ user, context: at() });
const asking = (by?: User) => (by ? { ...at(), by, byRole: "admin" } : at());
const newUser = async () => (await createUser()).session.user;

async function createAdmin() {
  const admin = await newUser();
  await addRole(operatorOn(admin), "admin");
  return admin;
}

/** A reset link for the user and an invitation. It gives a way to see whether they work. */
async function makeLinks(user: User, context = at()) {
  const reset = await issueResetLink(user, context);
  const invitation = await inviteUser(`${user.username}.guest`, context);
  return async () => [
    await outcome(checkResetLink(reset.token, at())),
    await outcome(checkInvitation(invitation.token, at())),
  ];
}

const LOSSES: [string, (actor: Actor) => Promise<unknown>][] = [
  ["loses the role", (actor) => removeRole(actor, "admin")],
  ["is disabled", disableUser],
  ["is deleted", deleteAccount],
];

test.each(LOSSES)("links end for good when their maker %s", async (what, lose) => {
  const [admin, colleague] = [await createAdmin(), await createAdmin()];
  const theirs = await makeLinks(await newUser(), asking(admin));
  const colleagues = await makeLinks(await newUser(), asking(colleague));
  const taken = await newUser();
  await makeLinks(taken, asking(admin));
  const operators = await makeLinks(taken);

  await lose(operatorOn(admin));
  if (what !== "is deleted") {
    await enableUser(operatorOn(admin));
    await addRole(operatorOn(admin), "admin");
  }
  expect([await theirs(), await colleagues(), await operators()]).toEqual([ENDED, LIVE, LIVE]);
});

test("they outlast the loss of another role, and of the sign-ins", async () => {
  const admin = await createAdmin();
  await addRole(operatorOn(admin), "editor");
  const links = await makeLinks(await newUser(), asking(admin));
  await removeRole(operatorOn(admin), "editor");
  await signOutUser(operatorOn(admin));
  expect(await links()).toEqual(LIVE);
});

test("an app can let another role make links, and they end with that role", async () => {
  const manager = await newUser();
  await addRole(operatorOn(manager), "manager");
  const context = { ...at(), by: manager };
  const links = await makeLinks(await newUser(), context);
  expect(await links()).toEqual(LIVE);
  await removeRole(operatorOn(manager), "manager");
  expect(await links()).toEqual(ENDED);
});

test.each(LOSSES)("one who %s after the guard let them in changes nothing", async (_what, lose) => {
  const [admin, user] = [await createAdmin(), await newUser()];
  await makeLinks(user);
  await lose(operatorOn(admin));
  const context = asking(admin);
  const changes = [
    issueResetLink(user, context),
    inviteUser("latecomer", context),
    cancelLink(user.username, context),
    cancelLink(`${user.username}.guest`, context),
    addRole({ user, context }, "admin"),
    disableUser({ user, context }),
  ];
  expect(await tally(changes)).toEqual({ forbidden: 6 });
});

test("a link that is made while its maker is being disabled waits, and is refused", async () => {
  const [admin, user] = [await createAdmin(), await newUser()];
  const { making } = await changeAccount(operatorOn(admin), async (queries) => {
    await queries.user.update({ where: { id: admin.id }, data: { disabledAt: new Date() } });
    const making = tally([issueResetLink(user, asking(admin)), inviteUser("racer", asking(admin))]);
    await Promise.race([making, new Promise((resolve) => setTimeout(resolve, 500))]);
    return { making };
  });
  expect(await making).toEqual({ forbidden: 2 });
});

test.each(LOSSES.slice(0, 2))("of two who act on each other, only one %s", async (_what, lose) => {
  for (let round = 0; round < 5; round++) {
    const [ann, bob] = [await createAdmin(), await createAdmin()];
    const both = [
      lose({ user: ann, context: asking(bob) }),
      lose({ user: bob, context: asking(ann) }),
    ];
    expect(await tally(both)).toEqual({ ok: 1, forbidden: 1 });
  }
});

test("an owner's new password ends a pending reset link, and a refused one does not", async () => {
  const { session, username, password, key, codes } = await createUser();
  const newPassword = "four other plain words";
  const change = (currentPassword: string) =>
    changePassword(session, { currentPassword, newPassword, endOthers: false });

  const first = await makeLinks(session.user);
  expect(await outcome(change("not the password"))).toBe("wrong_password");
  expect(await first()).toEqual(LIVE);
  await change(password);
  expect(await first()).toEqual(["reset_link_invalid", "ok"]);

  const second = await makeLinks(session.user);
  const form = { username, code: codes[0]!, new_password: password, ...(await prove(key)) };
  await recoverPassword(form, at());
  expect(await second()).toEqual(["reset_link_invalid", "ok"]);
});

test("links are listed until they end, and cancelled by name, which is logged", async () => {
  const [admin, { user }] = [await createAdmin(), (await createUser("Listed")).session];
  const links = await makeLinks(user, asking(admin));
  const listed = async (seconds: number) =>
    (await listLinks(at(seconds).now)).filter(({ username }) => username.startsWith("Listed"));
  const made = { issuer: admin.username, expiresAt: expect.any(Date) };
  expect(await listed(0)).toEqual([
    { kind: "reset", username: "Listed", ...made },
    { kind: "invitation", username: "Listed.guest", ...made },
  ]);
  expect(await listed(3601)).toHaveLength(1);

  await cancelLink("LISTED", asking(admin));
  expect(await links()).toEqual(["reset_link_invalid", "ok"]);
  await cancelLink(" listed.GUEST ", asking(admin));
  expect([await links(), await listed(0)]).toEqual([ENDED, []]);
  for (const name of ["Listed", "Listed.guest", "%", ""]) {
    expect(await outcome(cancelLink(name, at())), name).toBe("not_found");
  }

  const where = { type: { endsWith: "_cancelled" } };
  expect(await database().activity.findMany({ where, orderBy: { id: "asc" } })).toMatchObject([
    { userId: user.id, type: "reset_link_cancelled", detail: `by ${admin.username}` },
    { userId: admin.id, type: "invitation_cancelled", detail: "Listed.guest" },
  ]);
});
