// A CA on a clock of its own, which notes all that it tells the site and says what follows from it.
import { sign } from "node:crypto";
import { partsOf, read } from "../../features/authorities/pki/fixtures/samples";
import { OID } from "../../features/authorities/pki/oids";
import * as write from "../../lib/keys/formats/der";
import type { TestKey } from "./accounts";
import { createRoot, type Issued } from "./openssl-ca";
import type { startPublisher } from "./publisher";

type State = "good" | "certificateHold" | "superseded" | "keyCompromise";
const REASON_CODES = { keyCompromise: 1, superseded: 4, certificateHold: 6 };
const [MINUTE, HOUR] = [60_000, 3_600_000];

export interface Certificate extends Issued {
  key: TestKey;
  keyIndex: number;
  end: number;
  wasHeld?: boolean;
}

interface List {
  der: Buffer;
  number: number;
  time: number;
  states: Map<Certificate, State>;
  base?: List;
  isHeard?: boolean;
}

export class ModelAuthority {
  readonly openssl = createRoot();
  readonly certificates: Certificate[] = [];
  readonly lists: List[] = [];
  now = Math.floor(Date.now() / 1000) * 1000;
  /** A stale one's answers are six minutes old, and name no next update. */
  responder: "up" | "stale" | "down" | null = null;
  private readonly states = new Map<Certificate, State>();
  private readonly answers: { certificate: Certificate; state: State; time: number }[] = [];

  constructor(private readonly publisher: Awaited<ReturnType<typeof startPublisher>>) {}

  add(certificate: Certificate) {
    this.certificates.push(certificate);
    return certificate;
  }

  listed() {
    return [...this.states.keys()];
  }

  revoke(certificate: Certificate, reason: "superseded" | "keyCompromise") {
    this.release(certificate);
    this.openssl.revoke(certificate, reason);
    this.states.set(certificate, reason);
  }

  /** Only once, since OpenSSL dates it by the real clock, which would decide what a delta holds. */
  hold(certificate: Certificate) {
    if (certificate.wasHeld || this.states.has(certificate)) return;
    certificate.wasHeld = true;
    this.openssl.hold(certificate);
    this.states.set(certificate, "certificateHold");
  }

  /** Lifts a hold, or drops a revocation as a careless CA does. */
  release(certificate?: Certificate) {
    if (certificate && this.states.delete(certificate)) this.openssl.release(certificate);
  }

  startLists() {
    return [this.serve(this.makeList("complete"))!, this.serve(this.makeList("delta"))!];
  }

  makeList(kind: "complete" | "delta") {
    const base = kind === "delta" ? this.lists.findLast((it) => !it.base) : undefined;
    const [thisUpdate, nextUpdate] = [new Date(this.now), new Date(this.now + 72 * HOUR)];
    const { der, number } = this.openssl.list({ thisUpdate, nextUpdate, deltaOf: base?.number });
    this.lists.push({ der, number, time: this.now, states: new Map(this.states), base });
    return this.lists.at(-1)!;
  }

  /** With no list, both URLs are down. */
  serve(list?: List) {
    if (!list) return void ["/complete", "/delta"].map((path) => this.publisher.publish(path, ""));
    const send = () => ((list.isHeard = true), list.der);
    return this.publisher.publish(list.base ? "/delta" : "/complete", send);
  }

  startResponder() {
    this.responder = "up";
    return [this.publisher.publish("/ocsp", (request) => this.answer(request))];
  }

  /** All that the site was told of a certificate, and when. */
  private told(certificate: Certificate) {
    const stateIn = (list?: List) => list?.states.get(certificate) ?? "good";
    const listed = this.lists.flatMap((list) => {
      const state = stateIn(list);
      // Without its complete list, a delta tells only of what it adds.
      const tells =
        !list.base || list.base.isHeard || ![stateIn(list.base), "good"].includes(state);
      return list.isHeard && tells ? [{ state, time: list.time }] : [];
    });
    return [...listed, ...this.answers.filter((it) => it.certificate === certificate)];
  }

  hasLeaked(certificate: Certificate) {
    return this.told(certificate).some(({ state }) => state === "keyCompromise");
  }

  known(certificate: Certificate) {
    const told = this.told(certificate);
    if (told.some(({ state }) => state !== "good" && state !== "certificateHold")) return "revoked";
    const last = (state: State) =>
      Math.max(0, ...told.filter((it) => it.state === state).map((it) => it.time));
    return last("certificateHold") > 0 && last("certificateHold") >= last("good") ? "held" : "good";
  }

  /** Whether the site has a current word, or could get one by asking. */
  isCurrent(certificate: Certificate) {
    const list = this.lists.findLast((it) => it.isHeard && (!it.base || it.base.isHeard));
    if (list && this.now < list.time + 72 * HOUR) return true;
    const answer = this.answers.findLast((it) => it.certificate === certificate);
    return this.responder === "up" || (answer?.state === "good" && this.now < answer.time + HOUR);
  }

  /** `openssl ocsp` answers only by the real clock. */
  private answer(request: Buffer) {
    if (this.responder === "down") return "";
    const id = [0, 0, 0, 0].reduce<Uint8Array>((outer) => partsOf(outer)[0]!, request);
    const serial = Buffer.from(partsOf(id)[3]!);
    const certificate = this.certificates.find((it) => serial.equals(read(it).written.serial))!;
    const state = this.states.get(certificate) ?? "good";
    const isStale = this.responder === "stale";
    const time = this.now - (isStale ? 6 * MINUTE : 0);
    if (!isStale || state !== "good") this.answers.push({ certificate, state, time });

    const reason = state !== "good" && write.element(0x0a, [REASON_CODES[state]]);
    const status = reason ? write.element(0xa1, timeOf(time), write.explicit(0, reason)) : GOOD;
    const next = isStale ? [] : [write.explicit(0, timeOf(time + HOUR))];
    const responses = write.sequence(write.sequence(id, status, timeOf(time), ...next));
    const data = write.sequence(write.explicit(2, partsOf(id)[2]!), timeOf(time), responses);
    const signature = write.bitString(sign("sha256", data, this.openssl.keyPem));
    const basic = write.sequence(data, write.sequence(write.oid(ECDSA_WITH_SHA256)), signature);
    const body = write.sequence(write.oid(OID.ocspBasic), write.octetString(basic));
    return write.sequence(write.element(0x0a, [0]), write.explicit(0, body));
  }
}

const GOOD = write.element(0x80);
const ECDSA_WITH_SHA256 = "1.2.840.10045.4.3.2";

function timeOf(time: number) {
  return write.element(0x18, Buffer.from(new Date(time).toISOString().replace(/[-:T]|\.\d+/g, "")));
}
