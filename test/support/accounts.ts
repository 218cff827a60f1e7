import { generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { createCertificate } from "../../lib/keys/create-certificate";
import { openKeyFile } from "../../lib/keys/open-key-file";
import { sampleProfile } from "../../prisma/sample-profile";

export const PASSWORD = "plum orbit lantern 41";
export const PASSPHRASE = "quiet harbour violin 7";

export const inDays = (days: number) => new Date(Date.now() + days * 86_400_000);

/** The app's own fields for a new account, if it has any. */
export function newProfile(): { profile?: Record<string, string> } {
  const profile = sampleProfile(`user${randomBytes(6).toString("hex")}`);
  return Object.keys(profile).length > 0 ? { profile } : {};
}

/** A key made by Node.js, whose signatures therefore owe nothing to the code under test. */
export async function makeKey(
  username: string,
  { notBefore = inDays(-1), notAfter = inDays(365), curve = "P-256", rsaBits = 0 } = {},
) {
  const { privateKey } = rsaBits
    ? generateKeyPairSync("rsa", { modulusLength: rsaBits })
    : generateKeyPairSync("ec", { namedCurve: curve });
  const pem = privateKey.export({ type: "pkcs8", format: "pem" }).toString();
  const opened = await openKeyFile(Buffer.from(pem), "");
  const certify = (terms = {}) =>
    createCertificate(opened, { username, notBefore, notAfter, ...terms });
  return {
    pem,
    /** With OpenSSL's 2,048 rounds, as django-ecp-signer writes it. */
    encryptedPem: privateKey
      .export({ type: "pkcs8", format: "pem", cipher: "aes-256-cbc", passphrase: PASSPHRASE })
      .toString(),
    fingerprint: opened.publicKey.fingerprint,
    certificate: await certify(),
    certify,
    sign: (text: string) => sign("sha256", Buffer.from(text), privateKey).toString("hex"),
  };
}

/** What a user holds, before any server knows of it. */
export async function makeAccount(username = `user_${randomBytes(6).toString("hex")}`) {
  return { username, password: PASSWORD, key: await makeKey(username) };
}

export type TestKey = Awaited<ReturnType<typeof makeKey>>;
export type TestAccount = Awaited<ReturnType<typeof makeAccount>>;
