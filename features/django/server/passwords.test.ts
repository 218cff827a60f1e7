import { scryptSync } from "node:crypto";
import { test } from "vitest";
import { changePassword } from "@/lib/server/accounts/account";
import { database } from "@/lib/server/database";
import { recoverKey } from "@/lib/server/recovery/recover";
import { makeKey } from "@/test/support/accounts";
import { at, createUser, enrolment, signIn } from "@/test/support/in-process";

const NFC = "crème brûlée 41";
const NFD = NFC.normalize("NFD");
const MIXED = NFC.replace("è", "e\u0300");

async function userWith(passwordHash: string) {
  const user = await createUser();
  const stored = await database().user.update({ where: { id: user.id }, data: { passwordHash } });
  return { ...user, stored };
}

const hashAsTyped = (password: string) =>
  `scrypt$16384$salt$8$1$${scryptSync(password, "salt", 64).toString("base64")}`;

test.each([
  ["NFC", "NFD", NFC, NFD],
  ["NFD", "NFC", NFD, NFC],
  ["a mix", "that mix", MIXED, MIXED],
])(
  "a Django hash of %s takes %s wherever a password is asked",
  async (_set, _typed, set, password) => {
    const passwordHash = hashAsTyped(set);
    const user = await userWith(passwordHash);
    // The first sign-in replaces a Django hash.
    for (const typed of [password, set]) await signIn({ ...user, password: typed });

    const change = { currentPassword: password, newPassword: "a new one 52", endOthers: false };
    await changePassword((await userWith(passwordHash)).session, change);

    const { username, codes } = await userWith(passwordHash);
    const newKey = await enrolment(await makeKey(username));
    await recoverKey({ username, password, code: codes[0]!, ...newKey }, at());
  },
);
