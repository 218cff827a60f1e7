import { createCertificate } from "@/lib/keys/create-certificate";
import { generateKeyFile } from "@/lib/keys/generate-key-file";
import { readCertificate, type Certificate } from "@/lib/keys/read-certificate";
import { ECPAuthError } from "@/lib/protocol/errors";
import { HELD_FILE_SECONDS } from "@/lib/protocol/limits";
import { addSeconds } from "@/lib/protocol/time";
import { database, queryPrepared, type Queries } from "../database";
import { siteRequiresPasskey } from "../sign-in/passkey-rules";
import type { Session } from "../sign-in/sessions";
import { newCertificateWindow } from "./enrolment";
import { requireSelfSignedAllowed } from "./trust";

export const HELD_FILE_NAMES = ["private_key", "certificate"] as const;
export type HeldFileName = (typeof HELD_FILE_NAMES)[number];

/** The key leaves this function only encrypted. */
export async function makeKeyFiles(
  username: string,
  passphrase: string,
  now: Date,
): Promise<{ keyPem: string; certificate: Certificate }> {
  requireSelfSignedAllowed();
  // Only the new sign-in can fetch the file, and such a site would not honour it.
  if (siteRequiresPasskey()) throw new ECPAuthError("passkey_required");
  const { keyPem, key } = await generateKeyFile(passphrase);
  const pem = await createCertificate(key, { username, ...newCertificateWindow(now) });
  return { keyPem, certificate: await readCertificate(pem) };
}

export async function holdFiles(
  queries: Queries,
  sessionId: string,
  keyPem: string,
  certificatePem: string,
  now: Date,
): Promise<void> {
  const held = { sessionId, expiresAt: addSeconds(now, HELD_FILE_SECONDS) };
  await queries.heldFile.createMany({
    data: [
      { ...held, name: "private_key", pem: keyPem },
      { ...held, name: "certificate", pem: certificatePem },
    ],
  });
}

export async function listHeldFiles({ id, context }: Session): Promise<HeldFileName[]> {
  const files = await queryPrepared<{ name: string }[]>`
    SELECT name FROM held_files WHERE session_id = ${id} AND expires_at > ${context.now}`;
  return HELD_FILE_NAMES.filter((name) => files.some((file) => file.name === name));
}

/** Leaves them in place, for a page that deletes each once it has arrived. */
export async function readHeldFiles(
  { id, context }: Session,
  names: readonly HeldFileName[],
): Promise<Partial<Record<HeldFileName, string>>> {
  const files = await database().heldFile.findMany({
    where: { sessionId: id, name: { in: [...names] }, expiresAt: { gt: context.now } },
  });
  return Object.fromEntries(files.map(({ name, pem }) => [name, pem]));
}

/** Reading a file deletes it, in one statement, so it is served once. */
export async function takeHeldFiles(
  { id, context }: Session,
  names: readonly HeldFileName[],
): Promise<Partial<Record<HeldFileName, string>>> {
  const files = await database().$queryRaw<{ name: HeldFileName; pem: string }[]>`
    DELETE FROM held_files
    WHERE session_id = ${id}::uuid AND name = ANY(${names}) AND expires_at > ${context.now}
    RETURNING name, pem`;
  return Object.fromEntries(files.map(({ name, pem }) => [name, pem]));
}
