import "server-only";
import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import { decodeJsonText } from "@/lib/protocol/json-text";

const EXPORT_COMMAND =
  "python -Xutf8 manage.py dumpdata auth.user ecp_auth.ecpcertificate -o users.json";

export interface DjangoUser {
  username: string;
  passwordHash: string;
  isActive: boolean;
  joinedAt: Date | null;
  certificatePem: string | null;
}

export interface DjangoExport {
  users: DjangoUser[];
  /** The `user` of each certificate whose user is not in the file, or has another already. */
  strayCertificates: string[];
}

const records = z.array(z.looseObject({ model: z.string() }));
const primaryKey = z.union([z.number(), z.string()]).transform(String);

// With USE_TZ off, Django writes a time with no zone. We take it as UTC.
const time = z.iso
  .datetime({ offset: true, local: true })
  .transform((text) => new Date(/Z$|[+-]\d\d:\d\d$/.test(text) ? text : `${text}Z`));

const userRecord = z.object({
  // --natural-primary leaves it out.
  pk: primaryKey.nullish(),
  fields: z.object({
    username: z.string(),
    password: z.string(),
    is_active: z.boolean(),
    date_joined: time.nullish(),
  }),
});

const certificateRecord = z.object({
  fields: z.object({
    // --natural-foreign writes ["username"] in place of the primary key.
    user: z.union([primaryKey, z.tuple([z.string()])]),
    certificate_pem: z.string(),
  }),
});

/** Reads the whole of `manage.py dumpdata`'s output, so a bad file fails before any write. */
export function readExport(file: Uint8Array): DjangoExport {
  const all = records.safeParse(parseJson(decode(file))).data;
  if (!all) throw unusable("That file is JSON, but not a list of Django records.");

  const users: DjangoUser[] = [];
  const byKey = new Map<string, DjangoUser>();
  const byName = new Map<string, DjangoUser>();
  for (const { pk, fields } of ofModel(all, "auth.user", userRecord)) {
    const user = {
      username: fields.username,
      passwordHash: fields.password,
      isActive: fields.is_active,
      joinedAt: fields.date_joined ?? null,
      certificatePem: null,
    };
    // Two exports joined into one would hand a user's key to whoever shares the number.
    if (pk && byKey.has(pk)) throw unusable(`Two users have the primary key ${pk}.`);
    if (pk) byKey.set(pk, user);
    byName.set(user.username, user);
    users.push(user);
  }
  if (users.length === 0) throw unusable('That file has no "auth.user" record.');

  const strayCertificates: string[] = [];
  for (const { fields } of ofModel(all, "ecp_auth.ecpcertificate", certificateRecord)) {
    const owner = Array.isArray(fields.user) ? byName.get(fields.user[0]) : byKey.get(fields.user);
    if (owner?.certificatePem === null) owner.certificatePem = fields.certificate_pem;
    else strayCertificates.push(String(fields.user));
  }
  return { users, strayCertificates };
}

function decode(file: Uint8Array): string {
  try {
    return decodeJsonText(file);
  } catch {
    throw unusable("That file is neither UTF-8 nor UTF-16, so its names cannot be read safely.");
  }
}

function parseJson(text: string): unknown {
  // --format jsonl writes one record to a line.
  const isLines = /^\s*\{\s?"model"/.test(text);
  try {
    return JSON.parse(isLines ? `[${text.trim().replace(/[\r\n]+/g, ",")}]` : text);
  } catch {
    // The parser's own message quotes the file, which holds password hashes.
    throw unusable("That file is not JSON, or is cut off.");
  }
}

function ofModel<Schema extends z.ZodType>(
  all: { model: string }[],
  model: string,
  schema: Schema,
): z.output<Schema>[] {
  return all.flatMap((record, index) => {
    if (record.model.toLowerCase() !== model) return [];
    const { success, data, error } = schema.safeParse(record);
    if (success) return [data];
    const field = error.issues[0]?.path.join(".");
    throw unusable(`Record ${index + 1} (${model}) has a missing or malformed "${field}".`);
  });
}

function unusable(problem: string): ECPAuthError {
  return new ECPAuthError("invalid_request", `${problem} Export it with: ${EXPORT_COMMAND}`);
}
