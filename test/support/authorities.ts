// For tests that call lib/server/authorities directly. Each test starts with no authority.
import { randomBytes } from "node:crypto";
import { afterAll, afterEach, beforeEach, vi } from "vitest";
import type { Terms } from "../../features/authorities/server/check-terms";
import { addAuthority, removeAuthority } from "../../features/authorities/server/manage";
import { refreshNow } from "../../features/authorities/server/refresh";
import { signInRenewed } from "../../features/authorities/server/renew";
import { findAuthorities } from "../../features/authorities/server/standing";
import { readStates } from "../../features/authorities/server/state";
import { createCertificate } from "../../lib/keys/create-certificate";
import { openKeyFile } from "../../lib/keys/open-key-file";
import { finishBackgroundWork } from "../../lib/server/background";
import { database } from "../../lib/server/database";
import { settings } from "../../lib/server/settings";
import { inDays, PASSWORD, type TestAccount } from "./accounts";
import { at, enrolment, register, sessionOf } from "./in-process";
import {
  removeAuthorities,
  type Authority,
  type CertificateOptions,
  type Issued,
} from "./openssl-ca";
import { keyOf, startPublisher } from "./publisher";

export const publisher = await startPublisher();

beforeEach(() => void vi.spyOn(console, "warn").mockImplementation(() => {}));
afterEach(async () => {
  await finishBackgroundWork();
  Object.assign(settings(), { ECP_SELF_SIGNED: "allow", ECP_REVOCATION_GRACE_SECONDS: 0 });
  for (const { name } of await findAuthorities()) await removeAuthority(name, new Date());
  publisher.requests.length = 0;
});
afterAll(publisher.stop);
afterAll(removeAuthorities);

export function trust(ca: Issued, terms: Partial<Terms> = {}, options = {}) {
  const plain = { intermediates: [], policies: [], crlUrls: [], ocspUrls: [] };
  const named = { name: "acme", certificate: ca.certificatePem, identityField: "serialNumber" };
  return addAuthority({ ...plain, ...named, ...terms }, new Date(), options);
}

export async function refresh(seconds = 0) {
  return refreshNow((await findAuthorities("acme"))[0]!, at(seconds).now);
}

export async function stateOf(seconds = 0) {
  return (await readStates((sql) => database().$queryRawUnsafe(sql), at(seconds).now))[0]!;
}

/** Someone with a certificate from this CA. A second call with their `id` is their renewal. */
export function issueTo(ca: Authority, options: CertificateOptions & { id?: string } = {}) {
  const { id = `E-${randomBytes(4).toString("hex")}` } = options;
  const issued = ca.issue({ subject: `/CN=Zoë Lee/serialNumber=${id}`, ...options });
  const username = `user_${randomBytes(6).toString("hex")}`;
  return { ...issued, id, username, password: PASSWORD, key: keyOf(issued) };
}

export async function enrol<Person extends TestAccount>(person: Person) {
  const made = await register({ ...person, ...(await enrolment(person.key)) }, at());
  const { token, recoveryCodes: codes } = made;
  return { ...person, token, codes, session: await sessionOf(token) };
}

export async function renew({ username, password, key }: TestAccount, context = at()) {
  return signInRenewed({ username, password, ...(await enrolment(key, context)) }, context);
}

/** The same key under a certificate that it has signed itself. */
export async function selfSigned({ keyPem, key, username }: Issued & TestAccount) {
  const terms = { username, notBefore: inDays(-1), notAfter: inDays(30) };
  const opened = await openKeyFile(Buffer.from(keyPem), "");
  return { ...key, certificate: await createCertificate(opened, terms) };
}

export function beforeNextTransaction(work: () => Promise<unknown>) {
  const spy = vi.spyOn(database(), "$transaction").mockImplementationOnce((async (run: never) => {
    spy.mockRestore();
    await work();
    return database().$transaction(run);
  }) as never);
}
