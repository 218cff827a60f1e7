import { randomUUID } from "node:crypto";
import { checkCertificate } from "@/lib/keys/check-certificate";
import { type Certificate, readCertificate } from "@/lib/keys/read-certificate";
import { ECPAuthError, InvalidCertificateError } from "@/lib/protocol/errors";
import { foldUsername, parseUsername } from "@/lib/protocol/username";
import type { Prisma } from "@/lib/server/generated/client";
import { keyColumns } from "@/lib/server/keys/enrolment";
import { UNUSABLE_HASH } from "@/lib/server/sign-in/passwords";
import { isDjangoHash } from "./django-hash";
import type { DjangoUser } from "./read-export";

export interface PlannedAccount {
  user: Prisma.UserCreateManyInput & { id: string; createdAt: Date };
  key: Prisma.KeyCreateManyInput | null;
  /** What the operator must know about this account, each with its way out. */
  problems: string[];
}

/** The rows for one Django user, whose name must be valid here. */
export async function planAccount(source: DjangoUser, now: Date): Promise<PlannedAccount> {
  const username = parseUsername(source.username);
  const wayOut = `To let them enrol again: ${usersCommand("reset", username)}`;
  const problems: string[] = [];

  const hasPassword = isDjangoHash(source.passwordHash);
  if (!hasPassword) problems.push(`${describeHash(source.passwordHash)} ${wayOut}`);

  let certificate: Certificate | null = null;
  try {
    if (!source.certificatePem) throw new InvalidCertificateError("There is no certificate.");
    certificate = await readCertificate(source.certificatePem);
    checkCertificate(certificate, { username, now });
  } catch (error) {
    if (!(error instanceof ECPAuthError)) throw error;
    // Sign-in checks only the dates, so a key that Django took goes on working under any name.
    const stillSignsIn = certificate && error instanceof InvalidCertificateError;
    problems.push(`${error.message} ${stillSignsIn ? KEPT_ANYWAY : wayOut}`);
  }

  const user = {
    id: randomUUID(),
    username,
    foldedUsername: foldUsername(username),
    passwordHash: hasPassword ? source.passwordHash : UNUSABLE_HASH,
    disabledAt: source.isActive ? null : now,
    createdAt: source.joinedAt ?? now,
  };
  const naming = { userId: user.id, name: "Key from Django", createdAt: now };
  return { user, key: certificate && { ...keyColumns(certificate), ...naming }, problems };
}

const KEPT_ANYWAY =
  "The key signs in all the same, but its owner should renew it before signing an action. If the username looks garbled, see features/django/README.md.";

/** Names the algorithm only if it is one of Django's: an unknown value may be a bare password. */
function describeHash(hash: string): string {
  if (hash === "" || hash.startsWith("!")) return "There is no usable password.";
  const [supported] = /^(argon2|scrypt|pbkdf2_sha(1|256))(?=\$)/.exec(hash) ?? [];
  if (supported)
    return `The password hash (${supported}) is malformed, or costs too much to check.`;
  const known = /^(bcrypt(_sha256)?|sha1|md5|crypt)(?=\$)/.exec(hash);
  return `The password hash (${known?.[0] ?? "unknown or malformed"}) is not supported.`;
}

/** A command for the operator to paste. The name must be a valid username. */
export function usersCommand(verb: "reset" | "disable", username: string): string {
  // A leading hyphen would read as an option, and an apostrophe as the shell's quote.
  const name = username.includes("'") ? `"${username}"` : username;
  return `npm run ecp -- users ${verb} ${username.startsWith("-") ? "-- " : ""}${name}`;
}
