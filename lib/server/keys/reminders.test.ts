import { expect, test, vi } from "vitest";
import { inDays } from "@/test/support/accounts";
import { addNewKey, createUser } from "@/test/support/in-process";
import { deleteAccount } from "../accounts/account";
import { disableUser } from "../accounts/operator";
import { finishBackgroundWork } from "../background";
import { database } from "../database";
import { cleanUp } from "../storage/cleanup";
import { revokeKey } from "./keys";

const hook = vi.hoisted(() => ({ onSecurityEvent: vi.fn(), findContact: vi.fn() }));
vi.mock("../on-security-event", () => hook);

async function eventsOf(type: string, userId: string) {
  await finishBackgroundWork();
  return hook.onSecurityEvent.mock.calls
    .flat()
    .filter((it) => it.type === type && it.user.id === userId);
}

test("a certificate that ends is told of once for each deadline, by any number of jobs", async () => {
  const { id, session } = await createUser();
  const key = await addNewKey(session, { notAfter: inDays(31) });
  const { notAfter } = await database().key.findUniqueOrThrow({ where: { id: key.id } });
  const told = async (day: number) => {
    await Promise.all([1, 2, 3, 4].map(() => cleanUp(inDays(day))));
    return eventsOf("certificate_expiring", id);
  };

  expect(await told(0)).toEqual([]);
  expect(await told(2)).toMatchObject([{ detail: "Spare", endsAt: notAfter }]);
  expect(await told(3)).toHaveLength(1);
  await database().key.update({ where: { id: key.id }, data: { notAfter: inDays(100) } });
  expect(await told(4)).toHaveLength(1);
  expect(await told(101)).toHaveLength(1);
  expect(await told(80)).toHaveLength(2);
});

test("nobody is reminded of a revoked key, or of a disabled account's", async () => {
  const [one, other] = [await createUser(), await createUser()];
  await revokeKey(one.session, (await addNewKey(one.session, { notAfter: inDays(9) })).id);
  await addNewKey(other.session, { notAfter: inDays(9) });
  await disableUser(other.session);
  await cleanUp(new Date());
  for (const { id } of [one, other]) expect(await eventsOf("certificate_expiring", id)).toEqual([]);
});

test("the event of a deletion has what the app read just before", async () => {
  const { id, username, session } = await createUser();
  hook.findContact.mockImplementation(
    async ({ user, queries }) =>
      (await queries.user.findUnique({ where: { id: user.id } })).username,
  );
  await deleteAccount(session);
  expect(await eventsOf("account_deleted", id)).toMatchObject([{ contact: username }]);
});
