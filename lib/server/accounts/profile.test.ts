import { beforeAll, describe, expect, test, vi } from "vitest";
import { AppError } from "@/lib/protocol/errors";
import { parseRegistration } from "@/lib/protocol/schemas";
import { makeAccount, PASSPHRASE } from "@/test/support/accounts";
import { at, enrolment, outcome, tally } from "@/test/support/in-process";
import { database } from "../database";
import { refusalResponse } from "../http/refusal";
import { onRegister } from "../on-register";
import { register } from "./register";

vi.mock("../on-register", async () => {
  const { z } = await import("zod");
  const email = z.email("must be an address").refine(async (it) => !it.startsWith("barred"));
  return {
    profile: z.object({ email }),
    onRegister: vi.fn(
      ({ user, profile, queries }) =>
        queries.$executeRaw`INSERT INTO test_addresses SELECT id, ${profile.email} FROM users WHERE id = ${user.id}::uuid`,
    ),
  };
});

beforeAll(() => database().$executeRaw`CREATE TABLE test_addresses (id uuid, email text UNIQUE)`);

describe.each(["the browser", "the server"])("with a key made by %s", (maker) => {
  async function registerWith(profile: unknown) {
    const { username, password, key } = await makeAccount();
    const made = maker === "the server" ? { key_password: PASSPHRASE } : await enrolment(key);
    return register(parseRegistration({ username, password, profile, ...made }), at());
  }
  const address = (name: string) => `${name}@${maker.slice(4)}.example`;

  test("the hook gets the parsed profile, and the user's row", async () => {
    const { user } = await registerWith({ email: address("ann"), isAdmin: true });
    expect(vi.mocked(onRegister).mock.lastCall?.[0]).toMatchObject({ user });
    expect(vi.mocked(onRegister).mock.lastCall?.[0].profile).toEqual({ email: address("ann") });
    expect(
      await database().$queryRaw`SELECT email FROM test_addresses WHERE id = ${user.id}::uuid`,
    ).toEqual([{ email: address("ann") }]);
  });

  test("no refusal leaves an account, and of two with one address one gets it", async () => {
    const before = await database().user.count();
    for (const profile of [undefined, null, "a", [], { email: 1 }, { email: address("barred") }]) {
      expect(await outcome(registerWith(profile))).toBe("invalid_request");
    }
    vi.mocked(onRegister).mockRejectedValueOnce(new AppError("closed", "No."));
    expect(await outcome(registerWith({ email: address("bob") }))).toBe("closed");
    const twice = [1, 2].map(() => registerWith({ email: address("bob") }));
    expect(await tally(twice)).toEqual({ ok: 1, profile_taken: 1 });
    expect(await database().user.count()).toBe(before + 1);
  });

  test("the answer names the field", async () => {
    const answer = await registerWith({ email: "a" }).then(
      expect.unreachable as never,
      refusalResponse,
    );
    expect((await (answer as Response).json()).fieldErrors).toEqual({
      email: ["This must be an address."],
    });
  });
});

test("a clash on the app's own column of the users is not blamed on the username", async () => {
  await database()
    .$executeRaw`CREATE UNIQUE INDEX test_one ON users ((true)) WHERE username LIKE 'twin%'`;
  const attempt = async (name: string, email: string) => {
    const { key, ...account } = await makeAccount(name);
    return outcome(register({ ...account, profile: { email }, ...(await enrolment(key)) }, at()));
  };
  expect(await attempt("twin1", "a@example.com")).toBe("ok");
  expect(await attempt("twin2", "b@example.com")).toBe("profile_taken");
});
