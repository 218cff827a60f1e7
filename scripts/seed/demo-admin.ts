import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createCertificate } from "@/lib/keys/create-certificate";
import { generateKeyFile } from "@/lib/keys/generate-key-file";
import { signChallenge } from "@/lib/keys/signature";
import { createAccount } from "@/lib/server/accounts/register";
import { database } from "@/lib/server/database";
import { newCertificateWindow } from "@/lib/server/keys/enrolment";
import { addRole, ADMIN_ROLE } from "@/lib/server/roles";
import { issueChallenge } from "@/lib/server/sign-in/challenges";
import { sampleProfile } from "@/prisma/sample-profile";
import { projectPath, SetupError } from "@/scripts/launcher/project";

const USERNAME = "admin";

/** An administrator for development. An account that has the name already is left as it is. */
export async function seedDemoAdmin(): Promise<void> {
  const { NODE_ENV, VERCEL, AUTH_URL } = process.env;
  if (NODE_ENV === "production" || VERCEL || /^https:\/\/(?!localhost\b)/.test(AUTH_URL ?? "")) {
    throw new SetupError(
      "The demo administrator is not for production. Use `npm run ecp -- users invite NAME`, and then `users add-role NAME admin`.",
    );
  }
  const existing = await database().user.findUnique({ where: { foldedUsername: USERNAME } });
  if (existing) console.log(`The user ${USERNAME} exists, and is left as it is.`);

  const folder = folderOf(existing?.id ?? (await createDemoAdmin()));
  if (!existsSync(folder)) return;
  console.log(`Sign in as ${USERNAME} with ${path.join(folder, "private_key.pem")}`);
  console.log(`The password and the passphrase are in ${path.join(folder, "secrets.txt")}`);
}

/** Each database's administrator has a folder of its own, so no seed overwrites another's key. */
function folderOf(userId: string): string {
  return projectPath(".data", `demo-${userId.slice(0, 8)}`);
}

async function createDemoAdmin(): Promise<string> {
  const secret = (): string => randomBytes(15).toString("base64url");
  const [password, passphrase] = [secret(), secret()];
  const context = { address: "", userAgent: "", now: new Date() };
  const { keyPem, key } = await generateKeyFile(passphrase);
  const terms = { username: USERNAME, ...newCertificateWindow(context.now) };
  const { nonce, nonce_id } = await issueChallenge(context);
  const form = {
    username: USERNAME,
    password,
    profile: sampleProfile(USERNAME),
    certificate: await createCertificate(key, terms),
    nonce_id,
    signature: await signChallenge(key.privateKey, nonce),
  };

  const { id, user, recoveryCodes } = await createAccount(form, context);
  const secrets = [`Password: ${password}`, `Passphrase: ${passphrase}`, "Recovery codes:"];
  const save = (name: string, text: string): void =>
    writeFileSync(path.join(folderOf(user.id), name), text, { mode: 0o600 });
  mkdirSync(folderOf(user.id), { recursive: true, mode: 0o700 });
  save("private_key.pem", keyPem);
  save("secrets.txt", [...secrets, ...recoveryCodes, ""].join("\n"));

  await database().session.delete({ where: { id } });
  await addRole({ user, context }, ADMIN_ROLE);
  return user.id;
}
