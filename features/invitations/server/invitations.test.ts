import { expect, onTestFinished, test } from "vitest";
import { settings } from "@/lib/server/settings";
import { makeAccount, newProfile } from "@/test/support/accounts";
import { at, createUser, enrolment, outcome, tally } from "@/test/support/in-process";
import { acceptInvitation, checkInvitation, inviteUser } from "./invitations";

const DAY = 86_400;

test("a link ends after a week, or when the next is issued for the name", async () => {
  const [first, second] = [await inviteUser("Zoë", at()), await inviteUser(" ZOË ", at())];
  expect(await outcome(checkInvitation(first.token, at()))).toBe("invitation_invalid");
  expect(await outcome(checkInvitation(second.token, at(7 * DAY + 1)))).toBe("invitation_invalid");
  expect(await checkInvitation(second.token, at(6 * DAY))).toBe("ZOË");
});

test("a refused try keeps the link, and of simultaneous ones a single one gets in", async () => {
  const { username, password, key } = await makeAccount();
  const { token } = await inviteUser(username, at());
  const accept = async (form = {}) =>
    acceptInvitation(
      { ...newProfile(), token, password, ...(await enrolment(key)), ...form },
      at(),
    );

  expect(await outcome(accept({ password: "password1" }))).toBe("weak_password");
  expect(await outcome(accept({ signature: key.sign("other") }))).toBe("invalid_signature");
  expect((await tally([accept(), accept(), accept()])).ok).toBe(1);
  expect(await outcome(checkInvitation(token, at()))).toBe("invitation_invalid");
});

test("a link never leads into an account that exists", async () => {
  const { token } = await inviteUser("early", at());
  await createUser("Early");
  expect(await outcome(checkInvitation(token, at()))).toBe("username_taken");
  expect(await outcome(inviteUser("EARLY", at()))).toBe("username_taken");
  expect(await outcome(inviteUser("two words", at()))).toBe("invalid_username");
});

test("guessing tokens is limited by address", async () => {
  const context = at();
  const guesses = Array.from({ length: 11 }, () => checkInvitation("guess", context));
  expect(await tally(guesses)).toEqual({ invitation_invalid: 10, too_many_requests: 1 });
});

test("with ECP_SELF_SIGNED=refuse, it takes no self-signed key", async () => {
  onTestFinished(() => void (settings().ECP_SELF_SIGNED = "allow"));
  settings().ECP_SELF_SIGNED = "refuse";
  const { username, password, key } = await makeAccount();
  const { token } = await inviteUser(username, at());
  const form = { token, password, ...(await enrolment(key)) };
  expect(await outcome(acceptInvitation({ ...newProfile(), ...form }, at()))).toBe(
    "untrusted_certificate",
  );
});
