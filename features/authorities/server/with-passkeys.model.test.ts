// Random histories of a CA and its holders, on PostgreSQL. After each step, the server must let in
// exactly those whom a model does, which knows only what the CA has told the site.
import { afterEach, expect, test } from "vitest";
import { finishBackgroundWork } from "@/lib/server/background";
import { addKey } from "@/lib/server/keys/keys";
import { settings } from "@/lib/server/settings";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import { findSession } from "@/lib/server/sign-in/sessions";
import { makePasskey, type TestPasskey } from "@/test/support/authenticator";
import { issueTo, publisher, trust } from "@/test/support/authorities";
import { at, enrolment, isLive, outcome, register, signIn } from "@/test/support/in-process";
import { ModelAuthority, type Certificate } from "@/test/support/model-authority";
import { signInWith } from "@/test/support/passkeys";
import { read } from "../pki/fixtures/samples";
import { verifyCertificateOffline } from "../pki/verify-offline";
import { findAuthorities } from "./standing";
import { refreshNow } from "./refresh";
import { signInRenewed } from "./renew";

const STEPS = 45;
/** For each source. Raise it after a change to the rules. */
const SEEDS = Number(process.env.MODEL_SEEDS ?? 2);
const [MINUTE, DAY] = [60_000, 86_400_000];
const SOURCES = ["lists", "responder", "both"] as const;
const KINDS = ["complete", "delta"] as const;
const RESPONDERS = ["up", "up", "stale", "down"] as const;

const verdicts = new Set<boolean>();
const before = { ...settings() };
afterEach(() => void Object.assign(settings(), before));

const runs = SOURCES.flatMap((source, place) =>
  Array.from({ length: SEEDS }, (_, index) => [source, 3 * index + place + 1] as const),
);

test.each(runs)("with %s and seed %i", { timeout: 180_000 }, async (source, seed) => {
  const YEAR = 31_536_000;
  Object.assign(settings(), { ECP_SESSION_IDLE_SECONDS: YEAR, ECP_SESSION_MAX_SECONDS: YEAR });
  settings().ECP_SELF_SIGNED = "refuse";
  const history = new History(source, seed);
  await history.start();
  for (let step = 0; step < STEPS; step++) await history.step();
});

test("those histories both let in and refused", () => expect(verdicts.size).toBe(2));

/** One person with three keys, each of which may get any number of certificates. */
class History {
  private readonly ca = new ModelAuthority(publisher);
  private readonly log: string[] = [];
  private readonly person = issueTo(this.ca.openssl);
  private readonly keys = [this.person, issueTo(this.ca.openssl), issueTo(this.ca.openssl)];
  /** The certificate that each key has on the account, and all that the site was shown. */
  private readonly enrolled = new Map<number, Certificate>();
  private readonly shown = new Set<Certificate>();
  private readonly passkeys: { passkey: TestPasskey; sponsor: number | null }[] = [];
  private sessions: { token: string; key: number; certificate: Certificate }[] = [];

  constructor(
    private readonly source: (typeof SOURCES)[number],
    private seed: number,
  ) {}

  async start() {
    const crlUrls = this.source === "responder" ? [] : this.ca.startLists();
    const ocspUrls = this.source === "lists" ? [] : this.ca.startResponder();
    await trust(this.ca.openssl, { crlUrls, ocspUrls });
    await this.present(this.issue(0));
  }

  async step() {
    const { ca } = this;
    // Longer than a responder's answer is used for, so that each step asks again.
    ca.now += 4 * MINUTE;
    const any = this.pick(ca.certificates);
    const used = this.pick([any, ...this.enrolled.values()]);
    const acts: Record<string, [number, () => unknown]> = {
      "renew with a new certificate": [4, () => this.present(this.issue(this.pick([0, 1, 2])))],
      "renew with any certificate": [4, () => this.present(any)],
      "add a passkey": [3, () => this.addPasskey()],
      "revoke as superseded": [2, () => ca.revoke(used, "superseded")],
      "revoke as compromised": [1, () => ca.revoke(any, "keyCompromise")],
      hold: [2, () => ca.hold(used)],
      "release or forget": [3, () => ca.release(this.pick(ca.listed()))],
      "let two days pass": [1, () => (ca.now += 2 * DAY)],
      refresh: [2, () => this.refresh()],
    };
    if (this.source !== "responder") {
      const serve = (list?: Parameters<typeof ca.serve>[0]) => (ca.serve(list), this.refresh());
      acts["serve a complete list"] = [4, () => serve(ca.makeList("complete"))];
      acts["serve a delta"] = [5, () => serve(ca.makeList("delta"))];
      acts["make a list that is not served"] = [2, () => ca.makeList(this.pick(KINDS))];
      acts["serve any list"] = [3, () => serve(this.pick(ca.lists))];
      acts["serve no list"] = [1, () => serve()];
    }
    if (this.source !== "lists") {
      acts["change the responder"] = [3, () => (ca.responder = this.pick(RESPONDERS))];
    }
    const name = this.pick(Object.keys(acts).flatMap((it) => Array(acts[it]![0]).fill(it)));
    this.log.push(name);
    await acts[name]![1]();
    ca.now += 12 * MINUTE;
    await this.compare();
    ca.now += 7 * MINUTE;
  }

  private async compare() {
    const { username, password } = this.person;
    for (const [key, certificate] of this.enrolled) {
      const attempt = signIn({ username, password, key: certificate.key }, this.context());
      if (await this.agree(`key ${key}`, attempt, () => this.admits(certificate))) {
        this.sessions.push({ token: (await attempt).token, key, certificate });
      }
    }
    for (const entry of this.passkeys) {
      const attempt = signInWith(this.person, entry.passkey, {}, this.context());
      await this.agree("a passkey", attempt, () => {
        const successor = [...this.enrolled.values()].find((it) => this.stands(it));
        if (successor && this.passesOn(entry.sponsor)) entry.sponsor = successor.keyIndex;
        return entry.sponsor !== null && this.admits(this.enrolled.get(entry.sponsor)!);
      });
    }
    this.sessions = this.sessions.slice(-4);
    for (const session of this.sessions) {
      const stands = this.stands(session.certificate);
      // A hold ends a sign-in for good, even if the same refresh goes on to lift it.
      if (stands && session.certificate.wasHeld) continue;
      expect(await isLive(session, this.context()), this.tell("a sign-in")).toBe(stands);
    }
    if (this.source === "lists") await this.compareOffline(this.pick(this.ca.certificates));
  }

  private async compareOffline(certificate: Certificate) {
    const { ca } = this;
    const question = { leaf: read(certificate), anchors: [read(ca.openssl)], intermediates: [] };
    const lists = ca.lists.filter((it) => it.isHeard).map((it) => it.der);
    const verified = verifyCertificateOffline({ ...question, lists, now: new Date(ca.now) });
    const isValid = ca.now <= certificate.end && ca.known(certificate) === "good";
    await this.agree("certificate verify", verified, () => isValid && ca.isCurrent(certificate));
  }

  /** Registers with it, or renews. */
  private async present(certificate: Certificate) {
    const { username, password } = this.person;
    const form = { username, password, ...(await enrolment(certificate.key, this.context())) };
    const attempt = (this.enrolled.size > 0 ? signInRenewed : register)(form, this.context());
    if (this.ca.now <= certificate.end) this.shown.add(certificate);
    if (!(await this.agree("a renewal", attempt, () => this.admits(certificate)))) return;

    const { keyIndex } = certificate;
    const old = this.enrolled.get(keyIndex);
    for (const entry of this.passkeys) {
      if (entry.sponsor === null) continue;
      const sponsor = this.enrolled.get(entry.sponsor)!;
      const isOver = this.ca.now > sponsor.end || this.isRevoked(sponsor);
      if (sponsor === old) entry.sponsor = this.isBarred(old) ? null : keyIndex;
      else if (isOver) entry.sponsor = this.passesOn(entry.sponsor) ? keyIndex : null;
    }
    for (const session of this.sessions) {
      if (session.certificate === old && this.stands(old)) session.certificate = certificate;
    }
    // One that was on hold has ended, and would now pass for one that should be live.
    this.sessions = this.sessions.filter(({ key }) => key !== keyIndex || !old?.wasHeld);
    this.enrolled.set(keyIndex, certificate);
  }

  private async addPasskey() {
    const { token, key } = this.sessions.at(-1) ?? { token: "", key: 0 };
    const session = await findSession(token, this.context());
    if (!session || this.passkeys.length === 3) return;
    const passkey = makePasskey();
    const { nonce, nonce_id } = await issueChallenge(this.context());
    const shown = { ...session, passkey: { provedAt: session.context.now } };
    await addKey(shown, "Phone", { nonce_id, passkey: passkey.create(nonce) });
    this.passkeys.push({ passkey, sponsor: key });
  }

  private issue(keyIndex: number) {
    const days = this.pick([3, 300, 300]);
    const notAfter = new Date(Math.floor((this.ca.now + days * DAY) / 1000) * 1000);
    const options = { id: this.person.id, key: this.keys[keyIndex], notAfter };
    return this.ca.add({ ...issueTo(this.ca.openssl, options), keyIndex, end: +notAfter });
  }

  private async refresh() {
    await refreshNow((await findAuthorities("acme"))[0]!, new Date(this.ca.now));
  }

  // The rules, in the manual's words.

  private isRevoked(certificate: Certificate) {
    const ofKey = [...this.shown].filter((it) => it.keyIndex === certificate.keyIndex);
    return this.ca.known(certificate) === "revoked" || ofKey.some((it) => this.ca.hasLeaked(it));
  }

  private isBarred(certificate: Certificate) {
    return this.isRevoked(certificate) || this.ca.known(certificate) === "held";
  }

  private stands(certificate: Certificate) {
    return this.ca.now <= certificate.end && !this.isBarred(certificate);
  }

  private admits(certificate: Certificate) {
    return this.stands(certificate) && this.ca.isCurrent(certificate);
  }

  private passesOn(sponsor: number | null) {
    const certificate = sponsor !== null && this.enrolled.get(sponsor)!;
    return certificate && this.ca.now > certificate.end && !this.isBarred(certificate);
  }

  /** The model is asked afterwards, since the attempt may have made the site ask a responder. */
  private async agree(what: string, attempt: Promise<unknown>, model: () => boolean) {
    const code = await outcome(attempt);
    const isAdmitted = code === "ok";
    verdicts.add(isAdmitted);
    expect(isAdmitted, this.tell(`${what} got ${code}`)).toBe(model());
    // A refusal for want of a current list starts a refresh.
    await finishBackgroundWork();
    return isAdmitted;
  }

  private tell(what: string) {
    return `${what}, after: ${this.log.join(", ")}`;
  }

  private context() {
    return { ...at(), now: new Date(this.ca.now) };
  }

  private pick<Value>(values: readonly Value[]) {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) >>> 0;
    return values[Math.floor((this.seed / 2 ** 32) * values.length)]!;
  }
}
