import "server-only";
import { readFileSync } from "node:fs";
import ipaddr from "ipaddr.js";
import { z } from "zod";
import { DEFAULTS } from "@/lib/protocol/limits";

const LOOPBACK_AND_PRIVATE = "127.0.0.0/8,::1/128,10.0.0.0/8,172.16.0.0/12,192.168.0.0/16,fc00::/7";

function wholeNumber(fallback: number, max: number, min = 1): z.ZodType<number> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number(error).int(error).min(min, error).max(max, error).default(fallback);
}

const cidrList = z
  .string()
  .default(LOOPBACK_AND_PRIVATE)
  .transform((list) => (list === "none" ? [] : list.split(/[\s,]+/).filter(Boolean)))
  .refine(
    (ranges) => ranges.every((range) => ipaddr.isValidCIDR(range)),
    'must be "none" or a list of CIDR ranges, such as 10.0.0.0/8,::1/128',
  )
  .transform((ranges) => ranges.map((range) => ipaddr.parseCIDR(range)));

const postgresUrl = z
  .string("is not set: give it a postgres:// URL")
  .regex(/^postgres(ql)?:\/\//, "must be a postgres:// URL");

const httpUrl = z.url({ protocol: /^https?$/, error: "must be an http(s):// URL" });

const schema = z.object({
  DATABASE_URL: postgresUrl,
  DATABASE_URL_POOLED: postgresUrl.optional(),
  DATABASE_URL_UNPOOLED: postgresUrl.optional(),
  DATABASE_CA: z.string().includes("BEGIN CERTIFICATE", "must be a certificate in PEM").optional(),
  AUTH_SECRET: z
    .string("is not set: make one with `openssl rand -base64 32`")
    .min(32, "must have 32 characters or more: make one with `openssl rand -base64 32`"),
  AUTH_URL: httpUrl.optional(),
  CRON_SECRET: z.string().min(16, "must have 16 characters or more").optional(),
  ECP_NONCE_LIFETIME_SECONDS: wholeNumber(DEFAULTS.nonceLifetimeSeconds, 86_400),
  ECP_CERTIFICATE_DAYS: wholeNumber(DEFAULTS.certificateDays, 36_500),
  ECP_CHALLENGES_PER_MINUTE: wholeNumber(DEFAULTS.challengesPerMinute, 1_000_000_000),
  ECP_KEY_GENERATION: z.enum(["browser", "server"], "must be browser or server").default("browser"),
  ECP_REGISTRATION: z.enum(["open", "invite"], "must be open or invite").default("open"),
  ECP_SELF_SIGNED: z.enum(["allow", "refuse"], "must be allow or refuse").default("allow"),
  ECP_REVOCATION_GRACE_SECONDS: wholeNumber(0, 2_592_000, 0),
  ECP_PASSKEY: z.enum(["allow", "require"], "must be allow or require").default("allow"),
  ECP_PASSKEY_RP_ID: z
    .string()
    .regex(/^([a-z\d-]+\.)*[a-z][a-z\d-]*$/, "must be a domain in lower case, such as example.com")
    .optional(),
  ECP_PWNED_PASSWORDS_URL: httpUrl.optional(),
  ECP_TRUSTED_PROXIES: cidrList,
  ECP_STATEMENT_SECONDS: wholeNumber(5, 86_400),
  ECP_SESSION_IDLE_SECONDS: wholeNumber(3_600, 31_536_000),
  ECP_SESSION_MAX_SECONDS: wholeNumber(86_400, 31_536_000),
  ECP_ACTIVITY_RETENTION_DAYS: wholeNumber(90, 36_500),
});

export type Settings = z.output<typeof schema>;

export const SETTING_NAMES: string[] = Object.keys(schema.shape);

/** Names each setting that is wrong, and never repeats a value. */
export class SettingsError extends Error {
  constructor(readonly problems: string[]) {
    super(["These settings need mending (see .env.example):", ...problems].join("\n  "));
  }
}

type Variables = Record<string, string | undefined>;

const SECRET_NAMES = SETTING_NAMES.filter((name) => /^DATABASE_|_SECRET$/.test(name));

/** The variables, with each `NAME_FILE` emptied and that file's text as `NAME`. */
export function withSecretFiles(variables: Variables): Variables {
  const result = { ...variables };
  const problems: string[] = [];
  for (const name of SECRET_NAMES.filter((it) => variables[`${it}_FILE`])) {
    const text = readSecret(variables[`${name}_FILE`] ?? "");
    if (variables[name]) problems.push(`${name} and ${name}_FILE are both set: keep one`);
    else if (!text) problems.push(`${name}_FILE names a file that is missing, unreadable or empty`);
    Object.assign(result, { [name]: text, [`${name}_FILE`]: "" });
  }
  if (problems.length > 0) throw new SettingsError(problems);
  return result;
}

function readSecret(file: string): string {
  try {
    return readFileSync(/* turbopackIgnore: true */ file, "utf8").trim();
  } catch {
    return "";
  }
}

export function parseSettings(environment: Variables): Settings {
  // `NAME=` in a .env file means "not set".
  const given = Object.entries(withSecretFiles(environment)).filter(([, value]) => value);
  const result = schema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  throw new SettingsError(result.error.issues.map((it) => `${it.path.join(".")} ${it.message}`));
}

let parsed: Settings | undefined;

/** Read at first use, because the build runs without any. */
export function settings(): Settings {
  return (parsed ??= parseSettings(process.env));
}
