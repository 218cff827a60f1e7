import { expect, test } from "vitest";
import { renameKey } from "@/lib/server/keys/keys";
import { at, createUser, signIn } from "@/test/support/in-process";
import { runEcp } from "@/test/support/run-ecp";
import { toCsvCell } from "./export-activity";

const ecp = (...args: string[]) => runEcp(process.env.DATABASE_URL!, ...args);

test.each([
  ["=1+1", `"'=1+1"`],
  [" \t+1", `"'  +1"`],
  ["\r\n-1", `"'  -1"`],
  ["@SUM(A1)", `"'@SUM(A1)"`],
  ["＝1", `"'＝1"`],
  ['a;"=1', `"a;'""=1"`],
  ['a "b", c-d', `"a ""b"", c-d"`],
])("%j is no formula as a cell", (text, cell) => expect(toCsvCell(text)).toBe(cell));

test("the log is exported as CSV and as JSON lines, and an account is shown", async () => {
  const user = await createUser("@olena");
  await createUser();
  await renameKey(user.session, user.session.keyId, "=cmd");
  await signIn(user, { ...at(), userAgent: "-2\u009b" });

  const csv = await ecp("export-activity", "--format", "csv", "--account", "@Olena");
  expect(csv.split("\r\n")).toEqual([
    "id,time,kind,account,account_id,actor,actor_name,actor_id,address,user_agent,detail,data",
    expect.stringContaining(`"registered","'@olena","${user.id}","user"`),
    expect.stringContaining("key_renamed"),
    expect.stringContaining(`"'-2 ","'=cmd"`),
    "",
  ]);
  const line = await ecp("export-activity", "--format", "jsonl", "--kind", "key_renamed");
  expect(JSON.parse(line)).toMatchObject({ account: "@olena", data: { key: { name: "=cmd" } } });
  await expect(ecp("export-activity", "--format", "csv", "--to", "soon")).rejects.toThrow(
    "“to” must be a day",
  );

  const shown = await ecp("users", "show", "@olena");
  expect(shown).toMatch(
    /^@olena: active\n.*“=cmd”: usable.*Sessions:\n {2}-2\ufffd.*Key renamed: First key → =cmd/s,
  );
}, 90_000);
