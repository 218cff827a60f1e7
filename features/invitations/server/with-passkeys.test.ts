import { expect, test } from "vitest";
import { newProfile, PASSWORD as password } from "@/test/support/accounts";
import { makePasskey } from "@/test/support/authenticator";
import { at, outcome, sessionOf } from "@/test/support/in-process";
import { newPasskey, signInWith } from "@/test/support/passkeys";
import { acceptInvitation, inviteUser } from "./invitations";

test("a passkey accepts an invitation, and signs in", async () => {
  const [{ token, username }, passkey] = [await inviteUser("invited", at()), makePasskey()];
  const opened = await acceptInvitation(
    { ...newProfile(), token, password, ...(await newPasskey(passkey)) },
    at(),
  );
  expect((await sessionOf(opened.token)).passkey).toBeDefined();
  expect(await outcome(signInWith({ username, password }, passkey))).toBe("ok");
});
