import { createHash, createPrivateKey, generateKeyPairSync, randomBytes, sign } from "node:crypto";

const sha256 = (data: string | Buffer) => createHash("sha256").update(data).digest();
const bytes = (data: Buffer) =>
  Buffer.concat([Buffer.of(0x59, data.length >> 8, data.length & 0xff), data]);
const text = (value: string) => Buffer.concat([Buffer.of(0x60 + value.length), Buffer.from(value)]);
const hex = (value: string) => Buffer.from(value, "hex");

export const PRESENT = 0x01;
export const SYNCED = 0x18;

/** What a browser and its authenticator would say. A test changes one of them to lie. */
export interface Claims {
  type?: string;
  origin?: string;
  rpId?: string;
  flags?: number;
  counter?: number;
}

/** A passkey in software, written from WebAuthn's own formats, for what Chromium's would not do. */
export function makePasskey({ rsaBits = 0, keyPem = "", id = randomBytes(16) } = {}) {
  const privateKey = keyPem
    ? createPrivateKey(keyPem)
    : rsaBits
      ? generateKeyPairSync("rsa", { modulusLength: rsaBits }).privateKey
      : generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey;
  const jwk = privateKey.export({ format: "jwk" });
  const part = (value?: string) => bytes(Buffer.from(value!, "base64url"));
  const short = (value?: string) => {
    const data = Buffer.from(value!, "base64url");
    return Buffer.concat([
      data.length < 24 ? Buffer.of(0x40 + data.length) : Buffer.of(0x58, data.length),
      data,
    ]);
  };
  const coseKey = rsaBits
    ? [
        hex("a401030339010020"),
        rsaBits >= 2048 ? part(jwk.n) : short(jwk.n),
        hex("21"),
        short(jwk.e),
      ]
    : [hex("a501020326200121"), short(jwk.x), hex("22"), short(jwk.y)];

  function say(challenge: string | Buffer, claims: Claims) {
    const { type, origin = "https://example.com", rpId = "example.com", flags = PRESENT } = claims;
    const client = { type, challenge: Buffer.from(challenge).toString("base64url"), origin };
    const data = Buffer.concat([sha256(rpId), Buffer.of(flags), Buffer.alloc(4)]);
    data.writeUInt32BE(claims.counter ?? 0, 33);
    return { client: Buffer.from(JSON.stringify(client)), data };
  }

  return {
    create(nonce: string, { format = "none", ...claims }: Claims & { format?: string } = {}) {
      const flags = (claims.flags ?? PRESENT) | 0x40;
      const { client, data } = say(nonce, { type: "webauthn.create", ...claims, flags });
      const authData = Buffer.concat([data, Buffer.alloc(16), hex("0010"), id, ...coseKey]);
      const fields = [text("fmt"), text(format), text("attStmt"), hex("a0"), text("authData")];
      const attestation = Buffer.concat([hex("a3"), ...fields, bytes(authData)]);
      return {
        client_data: client.toString("base64url"),
        attestation: attestation.toString("base64url"),
      };
    },
    get(challenge: string | Buffer, claims: Claims = {}) {
      const { client, data } = say(challenge, { type: "webauthn.get", ...claims });
      return {
        signature: sign("sha256", Buffer.concat([data, sha256(client)]), privateKey).toString(
          "hex",
        ),
        passkey: {
          id: id.toString("base64url"),
          client_data: client.toString("base64url"),
          authenticator_data: data.toString("base64url"),
        },
      };
    },
    signText(value: string, claims?: Claims) {
      return this.get(sha256(value), claims);
    },
    /** As a key file would, which a passkey's key must not get away with. */
    sign: (value: string) => sign("sha256", Buffer.from(value), privateKey).toString("hex"),
  };
}

export type TestPasskey = ReturnType<typeof makePasskey>;
