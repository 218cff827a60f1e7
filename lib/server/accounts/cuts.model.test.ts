import { beforeEach, test, vi } from "vitest";
import { features } from "@/features/server";
import { inDays, makeAccount, makeKey, PASSPHRASE } from "@/test/support/accounts";
import { cutEachStatement } from "@/test/support/cuts";
import {
  addNewKey,
  at,
  createUser,
  enrolment,
  prove,
  register,
  signIn,
} from "@/test/support/in-process";
import { actAs } from "@/test/support/in-request";
import * as account from "../actions/account";
import { confirmIdentityAction } from "../actions/fresh-proof";
import * as keys from "../actions/keys";
import { replaceCertificate } from "../keys/replace-certificate";
import { recoverKey, recoverPassword } from "../recovery/recover";
import { issueResetLink, resetAccount } from "../recovery/reset-links";
import { addRole, removeRole } from "../roles";
import { authenticate } from "../sign-in/authenticate";
import { renewAndSignIn } from "../sign-in/renew";
import { resume } from "../sign-in/resume";
import { endSessionByToken } from "../sign-in/sessions";
import { deleteAccount } from "./account";
import { actOnUser, disableUser, signOutUser } from "./operator";
import { cancelLink } from "./pending-links";

vi.mock("next/headers", () => import("@/test/support/in-request"));
// These start work of their own, whose statements would be cut in the change's place.
vi.mock("../storage/cleanup");
vi.mock("../keys/trust", async (original) => ({
  ...(await original<object>()),
  refreshTrustSometimes() {},
}));
beforeEach(() => void vi.spyOn(console, "error").mockImplementation(() => {}));

/** An account with two keys, two sessions, a role and a reset link. */
async function prepare() {
  const user = await createUser();
  const spare = await addNewKey(user.session);
  const actor = await actOnUser(user.username, new Date());
  await addRole(actor, "editor");
  const link = await issueResetLink(actor.user, at());
  const other = await signIn({ ...user, key: spare });
  const certificate = await user.key.certify({ notAfter: inDays(500) });
  actAs(user);
  const [fresh, stranger] = [await makeKey(user.username), await makeAccount()];
  return {
    ...user,
    spare,
    actor,
    link,
    other,
    fresh,
    stranger,
    renewed: { ...user.key, certificate },
  };
}

type Given = Awaited<ReturnType<typeof prepare>>;
const WORDS = "some new words";

/** The arguments are made first, so that only the change's own statements are cut. */
const call =
  <Args extends unknown[]>(change: (...args: Args) => Promise<unknown>, ...args: Args) =>
  () =>
    change(...args);

const CHANGES: Record<string, (it: Given) => Promise<() => Promise<unknown>>> = {
  register: async ({ stranger }) =>
    call(register, { ...stranger, ...(await enrolment(stranger.key)) }, at()),
  "register with a server-made key": async ({ stranger }) =>
    call(register, { ...stranger, key_password: PASSPHRASE }, at()),
  resume: async (it) =>
    call(resume, { ...it, after: "registered", ...(await prove(it.key)) }, at()),
  "sign in": async (it) => call(authenticate, { ...it, ...(await prove(it.key)) }, at()),
  "sign out": async (it) => call(endSessionByToken, it.token, at()),
  "renew and sign in": async (it) =>
    call(renewAndSignIn, { ...it, ...(await enrolment(it.renewed)) }, at()),
  "recover a key": async (it) =>
    call(recoverKey, { ...it, code: it.codes[0]!, ...(await enrolment(it.fresh)) }, at()),
  "recover a password": async (it) =>
    call(
      recoverPassword,
      { ...it, code: it.codes[0]!, new_password: WORDS, ...(await prove(it.key)) },
      at(),
    ),
  reset: async (it) =>
    call(resetAccount, { ...it.link, password: WORDS, ...(await enrolment(it.fresh)) }, at()),
  "give fresh proof": async ({ password, key }) => {
    const proof = await prove(key);
    return () => confirmIdentityAction({ password, ...proof });
  },
  "change the password": async (it) => () =>
    account.changePasswordAction({
      currentPassword: it.password,
      newPassword: WORDS,
      endOthers: true,
    }),
  "make new codes":
    async ({ password }) =>
    () =>
      account.renewRecoveryCodesAction({ password }),
  "end a session": async (it) => () => account.endSessionAction({ id: it.other.id }),
  "end the other sessions": async () => () => account.endOtherSessionsAction(undefined),
  "delete the account":
    async ({ password }) =>
    () =>
      account.deleteAccountAction({ password }),
  "add a key": async ({ password, fresh }) => {
    const form = { password, name: "New", ...(await enrolment(fresh)) };
    return () => keys.addKeyAction(form);
  },
  "rename a key": async (it) => () => keys.renameKeyAction({ id: it.spare.id, name: "Other" }),
  "renew a key": async ({ session, renewed }) => {
    const form = { id: session.keyId, ...(await enrolment(renewed)) };
    return () => keys.renewKeyAction(form);
  },
  "revoke a key":
    async ({ password, spare }) =>
    () =>
      keys.revokeKeyAction({ password, id: spare.id }),
  "swap the key": async (it) =>
    call(replaceCertificate, it.session, it.fresh.certificate, await prove(it.fresh)),
  "give a role": async (it) => call(addRole, it.actor, "admin"),
  "take a role": async (it) => call(removeRole, it.actor, "editor"),
  disable: async (it) => call(disableUser, it.actor),
  "sign someone out": async (it) => call(signOutUser, it.actor),
  "delete someone": async (it) => call(deleteAccount, it.actor),
  "make a reset link": async (it) => call(issueResetLink, it.actor.user, it.actor.context),
  "cancel a link": async (it) => call(cancelLink, it.username, it.actor.context),
  ...(features.inviter && {
    invite: async ({ stranger, session }: Given) =>
      call((await features.inviter!()).inviteUser, stranger.username, {
        ...at(),
        by: session.user,
      }),
  }),
};

test.each(Object.keys(CHANGES))("%s: whole or absent, as its answer says", (name) =>
  cutEachStatement(async () => {
    const given = await prepare();
    return () => CHANGES[name]!(given);
  }),
);
