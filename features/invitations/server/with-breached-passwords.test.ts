import { expect, test } from "vitest";
import { makeKey, newProfile } from "@/test/support/accounts";
import { at, enrolment, outcome } from "@/test/support/in-process";
import { acceptInvitation, inviteUser } from "./invitations";

test("an invitation takes no breached password", async () => {
  const { token, username } = await inviteUser("guest", at());
  const form = { token, password: "sunshine2", ...(await enrolment(await makeKey(username))) };
  expect(await outcome(acceptInvitation({ ...newProfile(), ...form }, at()))).toBe("weak_password");
});
