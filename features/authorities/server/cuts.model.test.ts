import { beforeEach, test, vi } from "vitest";
import { actOnUser } from "@/lib/server/accounts/operator";
import { database } from "@/lib/server/database";
import { recoverPassword } from "@/lib/server/recovery/recover";
import { enrol, issueTo, publisher, trust } from "@/test/support/authorities";
import { cutEachStatement } from "@/test/support/cuts";
import { at, enrolment } from "@/test/support/in-process";
import { createRoot } from "@/test/support/openssl-ca";
import { removeAuthority, unbindIdentity } from "./manage";
import { signInRenewed } from "./renew";
import { findAuthorities } from "./standing";

beforeEach(() => void vi.spyOn(console, "error").mockImplementation(() => {}));

const ca = createRoot();

async function prepare() {
  for (const { name } of await findAuthorities()) await removeAuthority(name, new Date());
  // Each list that is left would add statements to the next removal.
  await database().revocationList.deleteMany();
  await trust(ca, { crlUrls: [publisher.publish("/ca.crl", ca.list().der)] });
  const user = await enrol(issueTo(ca));
  return { ...user, renewal: issueTo(ca, { id: user.id }).key };
}

const CHANGES: Record<
  string,
  (it: Awaited<ReturnType<typeof prepare>>) => Promise<() => Promise<unknown>>
> = {
  async "sign in with a renewal"({ username, password, renewal }) {
    const form = { username, password, ...(await enrolment(renewal)) };
    return () => signInRenewed(form, at());
  },
  async "recover a password with a renewal"({ username, codes, renewal }) {
    const form = { username, code: codes[0]!, ...(await enrolment(renewal)) };
    return () => recoverPassword({ ...form, new_password: "some new words" }, at());
  },
  async unbind({ username }) {
    const actor = await actOnUser(username, new Date());
    return () => unbindIdentity(actor, "acme");
  },
  "remove the authority": async () => () => removeAuthority("acme", new Date()),
};

test.each(Object.keys(CHANGES))("%s: whole or absent, as its answer says", (name) =>
  cutEachStatement(async () => {
    const given = await prepare();
    return () => CHANGES[name]!(given);
  }),
);
