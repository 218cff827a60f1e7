import { z } from "zod";
import { ECPAuthError, type FieldErrors } from "./errors";
import { MAX_BODY_BYTES, MAX_KEY_NAME_LENGTH } from "./limits";
import type { PasskeyEnrolment } from "./passkey";

/** Text that PostgreSQL can store and UTF-8 can carry. */
export function text(maxLength: number): z.ZodString {
  return z
    .string("must be given, as text")
    .min(1, "must not be empty")
    .max(maxLength, `can have at most ${maxLength} characters`)
    .regex(/^[^\0\p{Surrogate}]*$/u, "must not hold NUL or broken characters");
}

// The rules for new names and secrets are stricter. These bounds also admit imported accounts.
export const username = text(256);
export const secret = text(1024);

/** A recovery code, or a link's token. */
export const code = text(128);

export const id = z.uuid("must be an id");

const NONCE_ID = "must be the integer that /ecp/challenge/ gave";
export const nonceId = z
  .union([z.number(), z.string().regex(/^\d+$/).transform(Number)], NONCE_ID)
  .pipe(z.int(NONCE_ID).min(0, NONCE_ID));

// In DER, ECDSA takes at most 139 bytes. RSA takes as many as its modulus, of 2,048 to 8,192 bits.
const SIGNATURE = "must be a DER signature in hex, or an RSA signature in hex";
export const signature = z
  .string(SIGNATURE)
  .regex(/^(([0-9a-f]{2}){1,139}|([0-9a-f]{2}){256,1024})$/i, SIGNATURE);

export const keyName = text(MAX_KEY_NAME_LENGTH)
  .regex(/^[^\p{Cc}\p{Bidi_Control}]*$/u, "must not hold control characters")
  .trim()
  .min(1, "must not be blank");

const BASE64URL = "must be base64url, of at most 16,384 characters";
const base64url = z.string(BASE64URL).regex(/^[\w-]{1,16384}$/, BASE64URL);

/** What a passkey's signature covers. */
export const assertion = z.object({
  id: base64url,
  client_data: base64url,
  authenticator_data: base64url,
});

/** A challenge, signed by a key file or by a passkey. */
export const proof = z.object({ nonce_id: nonceId, signature, passkey: assertion.optional() });
export type Proof = z.output<typeof proof>;

/** A certificate, and a challenge signed by its key. */
export const enrolment = z.object({
  nonce_id: nonceId,
  signature,
  certificate: text(MAX_BODY_BYTES),
});
export type Enrolment = z.output<typeof enrolment>;

export const passkeyEnrolment = z.object({
  nonce_id: nonceId,
  passkey: z.object({ client_data: base64url, attestation: base64url }),
});
export type AnyEnrolment = Enrolment | PasskeyEnrolment;

/** The input of a `sensitive` action. The page asks for the password once the server does. */
export const confirmed = z.object({ password: secret.optional() });

export const account = z.object({ username, password: secret });
export type Account = z.output<typeof account>;

export const credentials = account.extend(proof.shape);
export type Credentials = z.output<typeof credentials>;

/** The error names each field at fault, and never repeats a value. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const problems = result.error.issues.map(({ path, message }) => {
    const field = path.length > 0 ? `“${path.join(".")}”` : "The request";
    return /^[a-z]/.test(message)
      ? `${field} ${message}.`
      : `${field}: ${message.replace(/\.$/, "")}.`;
  });
  throw new ECPAuthError("invalid_request", problems.slice(0, 5).join(" "), {
    fieldErrors: listByField(result.error.issues),
  });
}

function listByField(issues: z.core.$ZodIssue[]): FieldErrors {
  const byField = new Map<string, string[]>();
  for (const { path, message } of issues.filter(({ path }) => path.length > 0).slice(0, 100)) {
    const sentence = /^[a-z]/.test(message) ? `This ${message}.` : message;
    byField.set(String(path[0]), [...(byField.get(String(path[0])) ?? []), sentence]);
  }
  return Object.fromEntries(byField);
}

const serverMadeKey = account.extend({
  key_password: secret,
  certificate: z.never("cannot be sent with “key_password”").optional(),
});
export type Registration = Account & (AnyEnrolment | { key_password: string });

// These two choose between the forms first, so that an error names the fields of the one meant.

export function parseRegistration(body: unknown): Registration {
  return has(body, "key_password") ? parse(serverMadeKey, body) : parseWithKey(account, body);
}

/** A form's own fields, and a new key of either kind. */
export function parseWithKey<Schema extends z.ZodObject>(
  schema: Schema,
  body: unknown,
): z.output<Schema> & AnyEnrolment {
  const { shape } = has(body, "passkey") ? passkeyEnrolment : enrolment;
  return parse(schema.extend(shape), body) as z.output<Schema> & AnyEnrolment;
}

function has(body: unknown, field: string): boolean {
  return typeof body === "object" && body !== null && field in body;
}
