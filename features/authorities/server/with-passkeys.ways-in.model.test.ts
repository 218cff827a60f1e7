// Random histories of one account, under each setting. After each step its holder loses one of
// password, key and code, and does what each refusal says. That must let them in, unless their
// authority has shut them out.
import { afterEach, expect, test } from "vitest";
import { addFirstPasskey } from "@/features/passkeys/server/first-passkey";
import { hasCode } from "@/lib/protocol/errors";
import type { Enrolment, Proof } from "@/lib/protocol/schemas";
import { STATES } from "@/lib/server/accounts/account-state";
import { searchUsers } from "@/lib/server/accounts/directory";
import { database } from "@/lib/server/database";
import { findUsableKeys } from "@/lib/server/keys/key-facts";
import { addKey } from "@/lib/server/keys/keys";
import { issueRecoveryCodes } from "@/lib/server/recovery/codes";
import { recoverKey, recoverPassword } from "@/lib/server/recovery/recover";
import { settings } from "@/lib/server/settings";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import type { OpenedSession } from "@/lib/server/sign-in/open-session";
import { renewAndSignIn } from "@/lib/server/sign-in/renew";
import { findSession } from "@/lib/server/sign-in/sessions";
import { makeKey, PASSWORD, type TestKey } from "@/test/support/accounts";
import { makePasskey, type TestPasskey } from "@/test/support/authenticator";
import { issueTo, publisher, trust } from "@/test/support/authorities";
import { at, enrolment, outcome, prove, register, signIn } from "@/test/support/in-process";
import { createRoot, daysFromNow } from "@/test/support/openssl-ca";
import { provePasskey, signInWith } from "@/test/support/passkeys";
import { refreshNow } from "./refresh";
import { signInRenewed } from "./renew";
import { findAuthorities } from "./standing";

const STEPS = 14;
/** For each setting. Raise it after a change to the rules. */
const SEEDS = Number(process.env.MODEL_SEEDS ?? 1);
const DAY = 86_400_000;

const before = { ...settings() };
afterEach(() => void Object.assign(settings(), before));
const followed = new Set<string>();

const runs = ["self-signed", "issued", "issued only"].flatMap((keys, first) =>
  [before.ECP_PASSKEY, "require"].flatMap((passkeys, second) =>
    Array.from(
      { length: SEEDS },
      (_, index) => [keys, passkeys, 6 * index + 2 * first + second + 1] as const,
    ),
  ),
);

test.each(runs)("with %s keys, ECP_PASSKEY=%s and seed %i", async (keys, passkeys, seed) => {
  const selfSigned = keys === "issued only" ? "refuse" : "allow";
  Object.assign(settings(), { ECP_SELF_SIGNED: selfSigned, ECP_PASSKEY: passkeys });
  const holder = new Holder(keys !== "self-signed", seed);
  await holder.start();
  for (let step = 0; step < STEPS; step++) await holder.step();
});

test("those histories met each refusal that names a way", () =>
  expect([...followed].sort()).toEqual([
    "certificate_expired",
    "certificate_revoked",
    "passkey_missing",
    "passkey_required",
    "shut_out",
    "untrusted_certificate",
  ]));

class Holder {
  private readonly ca = createRoot({ notAfter: daysFromNow(3000) });
  private readonly log: string[] = [];
  private readonly username = issueTo(this.ca).username;
  private now = Date.now();
  private id = "";
  private password = PASSWORD;
  private key!: TestKey;
  private issued?: ReturnType<typeof issueTo>;
  private standing: "good" | "held" | "revoked" = "good";
  private passkey?: TestPasskey;

  constructor(
    private readonly isIssued: boolean,
    private seed: number,
  ) {}

  async start() {
    await trust(this.ca, { crlUrls: [this.publish()] });
    this.key = await this.newKey();
    const form = { ...this.account(), ...(await enrolment(this.key, this.context())) };
    this.id = (await register(form, this.context())).user.id;
  }

  async step() {
    const acts: Record<string, () => unknown> = {
      "the certificate ends": () => (this.now += 11 * DAY),
      "add a passkey, and turn files off": () => this.goOverToPasskey(),
      ...(this.isIssued && { revoke: () => this.bar("revoked"), hold: () => this.bar("held") }),
    };
    for (let count = this.pick([1, 2]); count > 0; count--)
      await acts[this.note(Object.keys(acts))]!();
    this.now += 2 * 3_600_000;
    this.publish();
    await refreshNow((await findAuthorities("acme"))[0]!, new Date(this.now));
    await this.compareState();

    const ways: Record<string, () => Promise<unknown>> = {
      "password and key": () => this.signIn(),
      "password and code": () => this.replaceKey(),
      "key and code": () => this.replacePassword(),
    };
    await ways[this.note(Object.keys(ways))]!().catch((error) => {
      throw new Error(this.tell(`stuck at ${error.code}`), { cause: error });
    });
  }

  /** What the administrator's list says must be what the sign-in's own rule gives. */
  private async compareState() {
    const now = new Date(this.now);
    const isUsable = (await findUsableKeys(this.id, now)).length > 0;
    const state = this.standing !== "good" ? this.standing : isUsable ? "active" : "expired";
    const found = [];
    for (const filter of STATES) {
      const { items } = await searchUsers({ name: this.username, state: filter }, 1, now);
      found.push(...items.map((user) => [filter, user.state]));
    }
    expect(found, this.tell("the state")).toEqual([[state, state]]);
  }

  private async signIn(): Promise<OpenedSession> {
    const byFile = () => signIn({ ...this.account(), key: this.key }, this.context());
    const byPasskey = () => signInWith(this.account(), this.passkey!, {}, this.context());
    const renew = () =>
      this.withRenewal((renewal) =>
        (this.isIssued ? signInRenewed : renewAndSignIn)(
          { ...this.account(), ...renewal },
          this.context(),
        ),
      );
    const makeFirst = async () => {
      const proof = await prove(this.key, this.context());
      const form = { ...this.account(), ...proof, new_passkey: await this.newPasskey() };
      return addFirstPasskey(form, this.context());
    };
    const opened = await this.follow(this.pick([byFile, this.passkey ? byPasskey : byFile]), {
      certificate_expired: renew,
      certificate_revoked: renew,
      passkey_required: byPasskey,
      passkey_missing: makeFirst,
      untrusted_certificate: byFile,
    });
    expect(await findSession(opened.token, this.context()), this.tell("a session")).not.toBeNull();
    return opened;
  }

  private async replaceKey() {
    const code = await this.newCode();
    const recover = async (key: TestKey) => {
      const form = { ...this.account(), code, ...(await enrolment(key, this.context())) };
      await recoverKey(form, this.context());
      [this.key, this.passkey] = [key, undefined];
    };
    if (this.standing !== "good" && settings().ECP_SELF_SIGNED === "allow") {
      expect(
        await outcome(recover(await makeKey(this.username, this.dates()))),
        this.tell("a self-made key"),
      ).toBe("shut_out");
      followed.add("shut_out");
    }
    await recover(await this.newKey());
    await this.signIn();
  }

  private async replacePassword() {
    this.password = `${PASSWORD} ${this.log.length}`;
    const form = {
      username: this.username,
      code: await this.newCode(),
      new_password: this.password,
    };
    const recover = (proof: Proof) => recoverPassword({ ...form, ...proof }, this.context());
    const withRenewal = () => this.withRenewal(recover);
    await this.follow(async () => recover(await prove(this.key, this.context())), {
      ...(this.isIssued && { certificate_expired: withRenewal, certificate_revoked: withRenewal }),
      passkey_required: async () => recover(await provePasskey(this.passkey!, {}, this.context())),
    });
    await this.signIn();
  }

  /** Takes the way that each refusal names, once. */
  private async follow<Value>(
    first: () => Promise<Value>,
    ways: Record<string, () => Promise<Value>>,
  ): Promise<Value> {
    try {
      return await first();
    } catch (error) {
      if (!hasCode(error, ...Object.keys(ways))) throw error;
      const { [error.code]: way, ...others } = ways;
      this.log.push(error.code);
      followed.add(error.code);
      return this.follow(way!, others);
    }
  }

  private async goOverToPasskey() {
    const opened = await this.signIn();
    const session = (await findSession(opened.token, this.context()))!;
    if (!session.passkey) {
      await database().key.deleteMany({ where: { userId: this.id, credentialId: { not: null } } });
      await addKey(session, "Phone", await this.newPasskey());
    }
    await database().user.update({ where: { id: this.id }, data: { isPasskeyOnly: true } });
  }

  private async bar(standing: "held" | "revoked") {
    if (this.standing !== "good") return;
    if (standing === "held") this.ca.hold(this.issued!);
    else this.ca.revoke(this.issued!, "superseded");
    this.standing = standing;
    this.publish();
    await refreshNow((await findAuthorities("acme"))[0]!, new Date(this.now));
  }

  private async newKey(sameKey?: ReturnType<typeof issueTo>) {
    if (!this.isIssued) return makeKey(this.username, this.dates());
    this.issued = issueTo(this.ca, { id: this.username.slice(5), key: sameKey, ...this.dates() });
    this.standing = "good";
    return this.issued.key;
  }

  /** Beside a passkey that works, a file's renewal is refused, and the old certificate stays. */
  private async withRenewal<Value>(send: (renewal: Enrolment) => Promise<Value>) {
    const { key, issued, standing } = this;
    this.key = this.isIssued
      ? await this.newKey(this.pick([issued, undefined]))
      : { ...key, certificate: await key.certify(this.dates()) };
    try {
      return await send(await enrolment(this.key, this.context()));
    } finally {
      const where = { userId: this.id, certificate: this.key.certificate };
      if (!(await database().key.count({ where }))) Object.assign(this, { key, issued, standing });
    }
  }

  private async newPasskey() {
    this.passkey = makePasskey();
    const { nonce, nonce_id } = await issueChallenge(this.context());
    return { nonce_id, passkey: this.passkey.create(nonce) };
  }

  private async newCode() {
    return (await issueRecoveryCodes(database(), this.id))[0]!;
  }

  private publish() {
    const { der } = this.ca.list({ thisUpdate: new Date(this.now), nextUpdate: daysFromNow(2000) });
    return publisher.publish("/ca.crl", der);
  }

  /** Each certificate starts after the last. */
  private dates() {
    this.now += 2_000;
    return { notBefore: new Date(this.now - 1_000), notAfter: new Date(this.now + 10 * DAY) };
  }

  private account() {
    return { username: this.username, password: this.password };
  }

  private context() {
    return { ...at(), now: new Date(this.now) };
  }

  private tell(what: string) {
    return `${what}, after: ${this.log.join(", ")}`;
  }

  private note(names: string[]) {
    this.log.push(this.pick(names));
    return this.log.at(-1)!;
  }

  private pick<Value>(values: readonly Value[]) {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return values[Math.floor((this.seed / 2 ** 32) * values.length)]!;
  }
}
