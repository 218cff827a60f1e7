import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { afterAll, vi } from "vitest";
import { programPath } from "@/scripts/launcher/programs";
import { projectPath } from "@/scripts/launcher/project";
import { createCertificate, signChallenge, type OpenedKey } from "../src/keys";

export const DAY = 86_400_000;

export const shipped = (name: string) =>
  readFileSync(projectPath("packages/ecp-factor", name), "utf8");
export const pass = (ms: number) => vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + ms });
export const refusal = (promise: Promise<unknown>) =>
  promise.then(
    () => "admitted",
    (error) => error.code ?? error,
  );

/** An app's own `PrismaClient`, with nothing in it but these files of the package. */
export async function generateClient(...files: string[]) {
  mkdirSync(projectPath(".data"), { recursive: true, mode: 0o700 });
  const folder = mkdtempSync(projectPath(".data", "factor-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const head = `generator client {\nprovider = "prisma-client"\noutput = "client"\n}
datasource db {\nprovider = "postgresql"\n}\n`;
  writeFileSync(`${folder}/schema.prisma`, head + files.map(shipped).join("\n"));
  execFileSync(process.execPath, [programPath("prisma"), "generate"], {
    cwd: folder,
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
    stdio: "pipe",
  });
  return (await import(`${folder}/client/client.ts`)).PrismaClient;
}

/** What a client sends, for the challenges that `ask` gives. */
export function sending(ask: () => Promise<Response>) {
  async function proof(key: OpenedKey) {
    const { nonce, nonce_id } = await (await ask()).json();
    return { nonce_id, signature: await signChallenge(key.privateKey, nonce) };
  }

  async function enrolment(key: OpenedKey, username = "ann", startsIn = -DAY, days = 2) {
    const notBefore = new Date(Date.now() + startsIn);
    const notAfter = new Date(notBefore.getTime() + days * DAY);
    const certificate = await createCertificate(key, { username, notBefore, notAfter });
    return { certificate, ...(await proof(key)) };
  }

  return { proof, enrolment };
}
