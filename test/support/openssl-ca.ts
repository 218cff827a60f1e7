// Certificate authorities run by the real `openssl ca` and `openssl ocsp`, in a temporary folder.
// A test file that makes one calls `afterAll(removeAuthorities)`.
import { execFileSync } from "node:child_process";
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export interface Issued {
  keyPem: string;
  keyPath: string;
  certificatePem: string;
  certificatePath: string;
}

export interface CertificateOptions {
  /** As `-subj` takes it, such as "/O=Acme/CN=Ann Lee/serialNumber=E-1". */
  subject?: string;
  /** A curve, "rsa:2048", or a certificate whose key is used again. */
  key?: string | Issued;
  /** By OpenSSL's names, over the defaults. Null drops a default. */
  extensions?: Record<string, string | null>;
  /** Configuration sections that the extensions refer to. */
  sections?: string;
  notBefore?: Date;
  notAfter?: Date;
  /** In hex. */
  serial?: string;
  /** More for `openssl ca`, such as ["-md", "sha1"]. */
  args?: string[];
}

export interface ListOptions extends Pick<CertificateOptions, "extensions" | "sections" | "args"> {
  thisUpdate?: Date;
  nextUpdate?: Date;
  /** By default one above the last, from 1. */
  number?: number;
  /** Makes a delta of what changed since the list with this number. */
  deltaOf?: number;
}

const DAY_MS = 86_400_000;
const CA_EXTENSIONS = {
  basicConstraints: "critical,CA:true",
  keyUsage: "critical,keyCertSign,cRLSign",
};
const LEAF_EXTENSIONS = { keyUsage: "critical,digitalSignature", extendedKeyUsage: "clientAuth" };

let folder: string | undefined;

export function removeAuthorities(): void {
  if (folder) rmSync(folder, { recursive: true, force: true });
  folder = undefined;
}

export function createRoot(options: CertificateOptions = {}): Authority {
  return new Authority(certify(null, { subject: "/CN=Test Root", ...options }, CA_EXTENSIONS));
}

export class Authority implements Issued {
  readonly keyPem: string;
  readonly keyPath: string;
  readonly certificatePem: string;
  readonly certificatePath: string;
  /** The database of `openssl ca`, which `openssl ocsp -index` reads too. */
  readonly indexPath: string = scratchFile("");
  #lastNumber = 0;
  readonly #rowsByNumber = new Map<number, string[]>();

  constructor(own: Issued) {
    ({ keyPem: this.keyPem, keyPath: this.keyPath } = own);
    ({ certificatePem: this.certificatePem, certificatePath: this.certificatePath } = own);
  }

  issue(options: CertificateOptions = {}): Issued {
    return certify(this, { subject: "/CN=Ann Lee", ...options }, LEAF_EXTENSIONS);
  }

  intermediate(options: CertificateOptions = {}): Authority {
    return new Authority(
      certify(this, { subject: "/CN=Test Issuing CA", ...options }, CA_EXTENSIONS),
    );
  }

  /** A delegate, for the `signer` of `answer`. */
  responder(options: CertificateOptions = {}): Issued {
    const extensions = { ...LEAF_EXTENSIONS, extendedKeyUsage: "OCSPSigning" };
    return certify(this, { subject: "/CN=Test Responder", ...options }, extensions);
  }

  revoke({ certificatePath }: Issued, reason = "keyCompromise"): void {
    runCa(this, "", ["-revoke", certificatePath, "-crl_reason", reason]);
  }

  hold({ certificatePath }: Issued): void {
    runCa(this, "", ["-revoke", certificatePath, "-crl_hold", "holdInstructionReject"]);
  }

  /** OpenSSL has no command for this, so its database is edited. */
  release({ certificatePath }: Issued): void {
    const serial = openssl("x509", "-in", certificatePath, "-noout", "-serial").trim().slice(7);
    const row = new RegExp(`^R(\t\\w+\t)[^\t]*(?=\t${serial}\t)`, "m");
    writeFileSync(this.indexPath, readFileSync(this.indexPath, "utf8").replace(row, "V$1"));
  }

  list(options: ListOptions = {}): { pem: string; der: Buffer; path: string; number: number } {
    const { deltaOf, number = this.#lastNumber + 1, args = [] } = options;
    const { thisUpdate = new Date(Date.now() - 60_000), nextUpdate = daysFromNow(1) } = options;
    const rows = readFileSync(this.indexPath, "utf8").match(/^R.*\n/gm) ?? [];
    this.#lastNumber = number;
    this.#rowsByNumber.set(number, [...rows]);
    const isDelta = deltaOf !== undefined;
    const listed = isDelta ? changes(this.#rowsByNumber.get(deltaOf) ?? [], rows) : rows;
    const indicator = { "2.5.29.27": isDelta ? `critical,ASN1:INTEGER:${deltaOf}` : null };
    const settings = `crlnumber=${scratchFile(number.toString(16).padStart(16, "0"))}`;
    const pem = runCa(
      { ...this, indexPath: scratchFile(listed.join("")) },
      `${settings}\n${extensionSection(indicator, options)}`,
      [
        "-gencrl",
        "-crlexts",
        "extensions",
        "-crl_lastupdate",
        toTime(thisUpdate),
        "-crl_nextupdate",
        toTime(nextUpdate),
        ...args,
      ],
    );
    const der = Buffer.from(pem.replace(/-----.*-----/g, ""), "base64");
    return { pem, der, path: scratchFile(pem), number };
  }

  /** Dated now. `signer` is a `responder()`, or anything else for a wrong key. Null minutes: no nextUpdate. */
  answer(
    request: Uint8Array,
    options: { signer?: Issued; minutes?: number | null; args?: string[] } = {},
  ): Buffer {
    const { signer = this, minutes = 60, args = [] } = options;
    const out = scratchFile("");
    openssl(
      ...["ocsp", "-index", this.indexPath, "-CA", this.certificatePath],
      ...["-rsigner", signer.certificatePath, "-rkey", signer.keyPath],
      ...["-reqin", scratchFile(request), "-respout", out],
      ...(minutes === null ? args : ["-nmin", String(minutes), ...args]),
    );
    return readFileSync(out);
  }
}

/** Gives the file's path. */
export function writePkcs12(holder: Issued, passphrase: string, chain: Issued[] = []): string {
  const out = scratchFile("", ".p12");
  const certificates = scratchFile([holder, ...chain].map((one) => one.certificatePem).join(""));
  openssl(
    "pkcs12",
    "-export",
    "-inkey",
    holder.keyPath,
    "-in",
    certificates,
    "-out",
    out,
    "-passout",
    `pass:${passphrase}`,
  );
  return out;
}

export function daysFromNow(days: number): Date {
  return new Date(Date.now() + days * DAY_MS);
}

export function openssl(...args: string[]): string {
  return execFileSync("openssl", args, { encoding: "utf8", stdio: "pipe", maxBuffer: Infinity });
}

export function scratchFile(content: string | Uint8Array, ending = ""): string {
  folder ??= mkdtempSync(path.join(tmpdir(), "ecp-ca-"));
  // OpenSSL's configuration takes a backslash for an escape.
  const file = path.join(folder, randomBytes(8).toString("hex") + ending).replaceAll("\\", "/");
  writeFileSync(file, content);
  return file;
}

function certify(
  issuer: Authority | null,
  options: CertificateOptions,
  defaults: Record<string, string>,
): Issued {
  const { subject = "", key = "P-256", serial = `1${randomBytes(8).toString("hex")}1` } = options;
  const { notBefore = daysFromNow(-1), notAfter = daysFromNow(365), args = [] } = options;
  const keyPem = typeof key === "string" ? generateKey(key) : key.keyPem;
  const keyPath = scratchFile(keyPem, ".key");
  const request = openssl("req", "-new", "-utf8", "-key", keyPath, "-subj", subject);
  const certificatePem = runCa(
    issuer ?? { keyPath, indexPath: scratchFile("") },
    `serial=${scratchFile(serial)}\n${extensionSection(defaults, options)}`,
    [
      ...["-in", scratchFile(request), "-extensions", "extensions", "-notext", "-preserveDN"],
      ...["-startdate", toTime(notBefore), "-enddate", toTime(notAfter), ...args],
    ],
  );
  return { keyPem, keyPath, certificatePem, certificatePath: scratchFile(certificatePem, ".pem") };
}

function runCa(
  ca: { keyPath: string; indexPath: string; certificatePath?: string },
  settings: string,
  args: string[],
): string {
  const config = scratchFile(
    `[any]\n[ca]\ndefault_ca=own\n[own]\npolicy=any\nunique_subject=no\ndefault_md=sha256\n` +
      `database=${ca.indexPath}\nnew_certs_dir=${path.dirname(ca.indexPath)}\n${settings}\n`,
  );
  const signer = ca.certificatePath ? ["-cert", ca.certificatePath] : ["-selfsign"];
  return openssl("ca", "-batch", "-config", config, "-keyfile", ca.keyPath, ...signer, ...args);
}

function extensionSection(
  defaults: Record<string, string | null>,
  { extensions, sections = "" }: ListOptions,
): string {
  const set = Object.entries({ ...defaults, ...extensions }).filter(([, value]) => value !== null);
  return ["[extensions]", ...set.map((pair) => pair.join("=")), sections].join("\n");
}

/** The rows of a delta: new revocations, and removeFromCRL for what is no longer listed. */
function changes(before: string[], after: string[]): string[] {
  const serials = new Set(after.map((row) => row.split("\t")[3]));
  const released = before.filter((row) => !serials.has(row.split("\t")[3]));
  return [
    ...after.filter((row) => !before.includes(row)),
    ...released.map((row) => row.replace(/,[^\t]*/, ",removeFromCRL")),
  ];
}

function generateKey(kind: string): string {
  const { privateKey } = kind.startsWith("rsa:")
    ? generateKeyPairSync("rsa", { modulusLength: Number(kind.slice(4)) })
    : generateKeyPairSync("ec", { namedCurve: kind });
  return privateKey.export({ type: "pkcs8", format: "pem" }).toString();
}

function toTime(date: Date): string {
  return date.toISOString().replace(/[-:T]|\.\d+/g, "");
}
