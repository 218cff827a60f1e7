import { expect, test } from "vitest";
import { createUser, isLive, outcome, signIn, tally } from "@/test/support/in-process";
import { database } from "../database";
import { changePassword, deleteAccount } from "./account";

const newPassword = "four other plain words";

test.each([true, false])("changing the password with endOthers %s", async (endOthers) => {
  const user = await createUser();
  const other = await signIn(user);
  const change = (form: object) =>
    outcome(
      changePassword(user.session, {
        currentPassword: user.password,
        newPassword,
        endOthers,
        ...form,
      }),
    );

  expect(await change({ currentPassword: "a wrong guess" })).toBe("wrong_password");
  expect(await change({ newPassword: "password1" })).toBe("weak_password");
  expect(await change({})).toBe("ok");
  expect([await isLive(user), await isLive(other)]).toEqual([true, !endOthers]);
  expect(await outcome(signIn(user))).toBe("wrong_password");
  expect(await outcome(signIn({ ...user, password: newPassword }))).toBe("ok");
});

test("one current password serves one of two simultaneous changes", async () => {
  const { session, password } = await createUser();
  const form = { currentPassword: password, newPassword, endOthers: false };
  const changes = [changePassword(session, form), changePassword(session, form)];
  expect(await tally(changes)).toEqual({ ok: 1, wrong_password: 1 });
});

test("deleting an account leaves none of its rows, and frees its name", async () => {
  const [user, other] = [await createUser(), await createUser()];
  await deleteAccount(user.session);

  const tables = await database().$queryRaw<{ name: string }[]>`
    SELECT table_name::text AS name FROM information_schema.columns
    WHERE column_name = 'user_id' AND data_type = 'uuid'`;
  expect(tables.length).toBeGreaterThan(3);
  for (const { name } of tables) {
    const rows = `SELECT FROM ${name} WHERE user_id = $1::uuid`;
    expect(await database().$executeRawUnsafe(rows, user.id), name).toBe(0);
  }
  expect(await isLive(other)).toBe(true);
  expect(await outcome(createUser(user.username))).toBe("ok");
});

test.each(["RESTRICT", "NO ACTION"])(
  "an account that the app's own rows hold with %s is refused in a sentence, and stays whole",
  async (rule) => {
    const user = await createUser();
    await database().$executeRawUnsafe(`
      CREATE TABLE held (owner uuid REFERENCES users ON DELETE ${rule});
      INSERT INTO held VALUES ('${user.id}')`);
    const refusal = await outcome(deleteAccount(user.session));
    await database().$executeRaw`DROP TABLE held`;
    expect([refusal, await isLive(user)]).toEqual(["account_in_use", true]);
  },
);
