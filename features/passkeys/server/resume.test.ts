import { expect, test } from "vitest";
import { resume } from "@/lib/server/sign-in/resume";
import { at, createUser, outcome, prove } from "@/test/support/in-process";
import { addPasskey } from "@/test/support/passkeys";

test("once an account has a passkey, its file gets no codes by resuming the registration", async () => {
  const user = await createUser();
  await addPasskey(user.session);
  const form = { ...user, after: "registered", ...(await prove(user.key)) } as const;
  expect(await outcome(resume(form, at()))).toBe("passkey_required");
});
