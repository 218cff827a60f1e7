import { expect, test, vi } from "vitest";
import { addNewKey, at, createUser, outcome, signIn } from "@/test/support/in-process";
import { renameKey, revokeKey } from "../keys/keys";
import { onSecurityEvent } from "../on-security-event";
import { renewRecoveryCodes } from "../recovery/codes";
import { changePassword } from "./account";
import { listActivity } from "./events";

// The file that an adopter fills in.
vi.mock("../on-security-event");
const hook = vi.mocked(onSecurityEvent);

test("the activity log, the server's log and the hook each get an event once", async () => {
  const user = await createUser();
  const { session } = user;
  await signIn(user);
  await outcome(signIn({ ...user, password: "a wrong guess" }));
  await outcome(revokeKey(session, session.keyId));
  await revokeKey(session, (await addNewKey(session)).id);
  await renewRecoveryCodes(session);
  await changePassword(session, {
    currentPassword: user.password,
    newPassword: "some new words",
    endOthers: false,
  });

  const types = [
    "registered",
    "signed_in",
    "sign_in_failed",
    "key_added",
    "key_revoked",
    "recovery_codes_renewed",
    "password_changed",
  ];
  expect(hook.mock.calls.map(([event]) => event.type)).toEqual(types);
  expect(hook.mock.calls[1]?.[0].user).toEqual({ id: user.id, username: user.username });
  expect(vi.mocked(console.info).mock.calls.map(([line]) => JSON.parse(line).event)).toEqual(types);
  expect((await listActivity(session, 1)).items.map(({ label }) => label).reverse()).toEqual([
    "Account created",
    "Signed in",
    "Sign-in failed",
    "Key added",
    "Key revoked",
    "Recovery codes renewed",
    "Password changed",
  ]);
});

test.each([
  ["throws", () => JSON.parse("{")],
  ["rejects", () => Promise.reject(new Error("no mail today"))],
  ["never ends", () => new Promise<void>(() => {})],
])("a hook that %s does not break a sign-in", async (_name, behaviour) => {
  vi.spyOn(console, "error").mockImplementation(() => {});
  const user = await createUser();
  hook.mockClear().mockImplementationOnce(behaviour);
  expect(await outcome(signIn(user))).toBe("ok");
  expect(hook).toHaveBeenCalledOnce();
});

test("the activity log comes in pages, and only as far back as it is kept", async () => {
  const { session } = await createUser();
  for (let count = 0; count < 20; count++) await renameKey(session, session.keyId, `Name ${count}`);
  const [first, second] = [await listActivity(session, "x"), await listActivity(session, "2")];
  expect([first.items.length, first.hasMore, second.hasMore]).toEqual([20, true, false]);
  expect(second.items.map(({ label }) => label)).toContain("Account created");
  expect((await listActivity({ ...session, context: at(91 * 86_400) }, 1)).items).toEqual([]);
});
