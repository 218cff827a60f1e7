import { z } from "zod";
import { ECPAuthError, type FieldWords } from "./errors";
import { MAX_BODY_BYTES, MAX_KEY_NAME_LENGTH } from "./limits";
import { phrase, say, type Phrase, type Words } from "./words";

// zod carries only strings, so `parse` finds a rule's phrase again by its text.
const rules = new Map<string, Phrase>();

/** A message for a check of zod's, which `parse` can give in the reader's language. */
export function rule(words: Phrase): { error: () => string } {
  function error(): string {
    const text = say(words);
    rules.set(text, words);
    return text;
  }
  return { error };
}

/** Text that PostgreSQL can store and UTF-8 can carry. */
export function text(maxLength: number): z.ZodString {
  return z
    .string(rule(phrase("rules.text")))
    .min(1, rule(phrase("rules.notEmpty")))
    .max(maxLength, rule(phrase("rules.maxLength", { max: maxLength })))
    .regex(/^[^\0\p{Surrogate}]*$/u, rule(phrase("rules.wellFormed")));
}

// The rules for new names and secrets are stricter. These bounds also admit imported accounts.
export const username = text(256);
export const secret = text(1024);

/** A recovery code, or a link's token. */
export const code = text(128);
export const link = z.object({ token: code });

export const id = z.uuid(rule(phrase("rules.id")));

const NONCE_ID = rule(phrase("rules.nonceId"));
export const nonceId = z
  .union([z.number(), z.string().regex(/^\d+$/).transform(Number)], NONCE_ID)
  .pipe(z.int(NONCE_ID).min(0, NONCE_ID));

// In DER, ECDSA takes at most 139 bytes. RSA takes as many as its modulus, of 2,048 to 8,192 bits.
const SIGNATURE = rule(phrase("rules.signature"));
export const signature = z
  .string(SIGNATURE)
  .regex(/^(([0-9a-f]{2}){1,139}|([0-9a-f]{2}){256,1024})$/i, SIGNATURE);

export const keyName = text(MAX_KEY_NAME_LENGTH)
  .regex(/^[^\p{Cc}\p{Bidi_Control}]*$/u, rule(phrase("rules.noControls")))
  .trim()
  .min(1, rule(phrase("rules.notBlank")));

const BASE64URL = rule(phrase("rules.base64url"));
const base64url = z.string(BASE64URL).regex(/^[\w-]{1,16384}$/, BASE64URL);

/** What a passkey's signature covers. */
export const assertion = z.object({
  id: base64url,
  client_data: base64url,
  authenticator_data: base64url,
});

const signed = z.object({ nonce_id: nonceId, signature });

/** A challenge, signed by a key file or by a passkey. */
export const proof = signed.extend({ passkey: assertion.optional() });
export type Proof = z.output<typeof proof>;

/** A certificate, and a challenge signed by its key. */
export const enrolment = signed.extend({ certificate: text(MAX_BODY_BYTES) });
export type Enrolment = z.output<typeof enrolment>;

export const passkeyEnrolment = z.object({
  nonce_id: nonceId,
  passkey: z.object({ client_data: base64url, attestation: base64url }),
  // WebAuthn allows 64 bytes.
  user_handle: z.base64url().min(2).max(86).optional(),
});
export type AnyEnrolment = Enrolment | z.output<typeof passkeyEnrolment>;

/** The input of a `sensitive` action. The page asks for the password once the server does. */
export const confirmed = z.object({ password: secret.optional() });

export const account = z.object({ username, password: secret });
export type Account = z.output<typeof account>;

export const credentials = account.extend(proof.shape);
export type Credentials = z.output<typeof credentials>;

/** The ways in whose lost answer `/ecp/resume/` can make good, by their events. */
export const resumable = z.enum([
  "registered",
  "account_reset",
  "key_recovered",
  "password_recovered",
]);
export type Resumable = z.output<typeof resumable>;

/** The error names each field at fault, and never repeats a value. */
export function parse<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw new ECPAuthError("invalid_request", ...explainIssues(result.error.issues));
}

export function explainIssues(issues: z.core.$ZodIssue[]): [Words, { fieldErrors: FieldWords }] {
  return [issues.slice(0, 5).map(describe), { fieldErrors: listByField(issues) }];
}

/** A message in lower case is the rest of a sentence about its field. */
function ruleOf(message: string): Words | null {
  return rules.get(message) ?? (/^[a-z]/.test(message) ? message : null);
}

function describe({ path, message }: z.core.$ZodIssue): Phrase {
  const [field, rule, sentence] = [path.join("."), ruleOf(message), message.replace(/\.$/, "")];
  if (path.length === 0) {
    return rule
      ? phrase("rules.inRequest", { rule })
      : phrase("rules.sentenceInRequest", { sentence });
  }
  return rule
    ? phrase("rules.inField", { field, rule })
    : phrase("rules.sentenceInField", { field, sentence });
}

function listByField(issues: z.core.$ZodIssue[]): FieldWords {
  const error = new z.ZodError(issues.filter(({ path }) => path.length > 0).slice(0, 100));
  return z.flattenError(error, ({ message }) => {
    const rule = ruleOf(message);
    return rule ? phrase("rules.alone", { rule }) : message;
  }).fieldErrors;
}

/** `profile` is for the schema in `lib/server/on-register.ts`. */
export const withProfile = { profile: z.unknown().optional() };
export const newAccount = account.extend(withProfile);

const serverMadeKey = newAccount.extend({
  key_password: secret,
  certificate: z.never(rule(phrase("rules.notWithKeyPassword"))).optional(),
});
export type Registration = z.output<typeof newAccount> & (AnyEnrolment | { key_password: string });

// These two choose between the forms first, so that an error names the fields of the one meant.

export function parseRegistration(body: unknown): Registration {
  return has(body, "key_password") ? parse(serverMadeKey, body) : parseWithKey(newAccount, body);
}

/** A form's own fields, and a new key of either kind. */
export function parseWithKey<Schema extends z.ZodObject>(
  schema: Schema,
  body: unknown,
): z.output<Schema> & AnyEnrolment {
  const { shape } = has(body, "passkey") ? passkeyEnrolment : enrolment;
  return parse(schema.extend(shape), body) as z.output<Schema> & AnyEnrolment;
}

export function has(body: unknown, field: string): boolean {
  return typeof body === "object" && body !== null && field in body;
}
