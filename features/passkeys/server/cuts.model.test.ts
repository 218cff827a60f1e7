import { beforeEach, test, vi } from "vitest";
import { makePasskey } from "@/test/support/authenticator";
import { cutEachStatement } from "@/test/support/cuts";
import { at, createUser, prove, signIn } from "@/test/support/in-process";
import { addPasskey, newPasskey } from "@/test/support/passkeys";
import { setFileSignIn } from "./file-sign-in";
import { addFirstPasskey } from "./first-passkey";

beforeEach(() => void vi.spyOn(console, "error").mockImplementation(() => {}));

test("a first passkey is whole or absent, as its answer says", () =>
  cutEachStatement(async () => {
    const user = await createUser();
    return async () => {
      const form = {
        ...user,
        ...(await prove(user.key)),
        new_passkey: await newPasskey(makePasskey()),
      };
      return () => addFirstPasskey(form, at());
    };
  }));

test("so is turning sign-in by key file off", () =>
  cutEachStatement(async () => {
    const user = await createUser();
    await addPasskey(user.session);
    await signIn(user);
    return async () => () => setFileSignIn(user.session, false);
  }));
