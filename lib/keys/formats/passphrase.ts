import { ECPAuthError } from "../../protocol/errors";
import { phrase } from "../../protocol/words";
import { type Bytes, concat, toBinaryString, utf8 } from "../bytes";
import { MAX_DERIVATIONS_AT_LIMIT } from "../limits";
import { overLimit } from "./refusals";

/** Something in a file that only the passphrase opens or checks. */
export interface Lock<Value> {
  /** PKCS#12's own derivation takes UTF-16; all others take UTF-8. */
  encoding: "utf8" | "bmp";
  /** The work of one attempt, where 1 is a derivation at its limit. */
  cost: number;
  isStrong: boolean;
  /** Null if the password is wrong. */
  attempt(password: Bytes): Promise<Value | null>;
}

export interface Opened<Value> {
  value: Value;
  neededSecret: boolean;
}

type Spelling = Record<Lock<unknown>["encoding"], Bytes>;

/** What the user typed, as it is tried against the locks of one file. */
export class Passphrase {
  /** Guessing goes at the speed of the weakest lock, even if that is only the MAC. */
  openedWeakLock = false;
  readonly #typed: string;
  readonly #second: string;
  #hasOpened = false;
  #spellings: Spelling[];
  #totalCost = 0;

  /** Java's keystores can have one password for the file, and a `second` for the key in it. */
  constructor(typed: string, second = "") {
    this.#typed = typed;
    this.#second = second;
    // The empty one lets a file with no passphrase open whatever was typed, as a plain file does.
    this.#spellings = [...new Set([...normalForms(typed), ...normalForms(second), ""])].flatMap(
      encode,
    );
  }

  /**
   * Books a lock's work and returns the function that does it. Callers book every lock that they
   * can see before they open the first, so that a file that asks too much is refused at once.
   */
  book<Value>(lock: Lock<Value>): () => Promise<Opened<Value>> {
    this.#totalCost += lock.cost;
    if (lock.cost > 1) throw overLimit(phrase("keyFiles.tooManyRounds"));
    if (this.#totalCost > MAX_DERIVATIONS_AT_LIMIT) {
      throw overLimit(phrase("keyFiles.tooManyRoundsInAll"));
    }
    return () => this.#open(lock);
  }

  async #open<Value>(lock: Lock<Value>): Promise<Opened<Value>> {
    const tried = new Set<Bytes>();
    for (const spelling of this.#spellings) {
      const password = spelling[lock.encoding];
      if (tried.has(password)) continue;
      tried.add(password);
      const value = await lock.attempt(password);
      if (value === null) continue;

      // The file's other locks most likely take the same spelling.
      this.#spellings = [...new Set([spelling, ...this.#spellings])];
      // HMAC pads its key with zeros, so zeros alone are the same as no passphrase.
      const neededSecret = password.some((byte) => byte !== 0);
      this.#hasOpened ||= neededSecret;
      this.openedWeakLock ||= neededSecret && !lock.isStrong;
      return { value, neededSecret };
    }
    if (this.#hasOpened) {
      throw new ECPAuthError(
        this.#second === "" ? "second_passphrase_required" : "wrong_second_passphrase",
      );
    }
    throw new ECPAuthError(this.#typed === "" ? "passphrase_required" : "wrong_passphrase");
  }
}

function normalForms(typed: string): string[] {
  if (typed === "") return [];
  return [typed, ...["NFC", "NFD", "NFKC", "NFKD"].map((form) => typed.normalize(form))];
}

/** UTF-16, big-endian. */
export function toBmp(text: string): Bytes {
  return concat(text.split("").map((unit) => [unit.charCodeAt(0) >> 8, unit.charCodeAt(0) & 0xff]));
}

/** RFC 7292, B.1 ends a password with a zero. Tools differ on the empty and non-ASCII ones. */
function encode(text: string): Spelling[] {
  const bytes = utf8(text);
  const variants = [toBmp(`${text}\0`)];
  if (text === "") variants.push(new Uint8Array());
  // OpenSSL 1.0 widened each byte of the UTF-8.
  if (bytes.length > text.length) variants.push(toBmp(`${toBinaryString(bytes)}\0`));
  return variants.map((bmp) => ({ utf8: bytes, bmp }));
}
