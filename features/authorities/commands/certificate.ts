import { readFile } from "node:fs/promises";
import { parseArgs } from "node:util";
import { z } from "zod";
import { ECPAuthError } from "@/lib/protocol/errors";
import { SetupError } from "@/scripts/launcher/project";
import { isOid } from "../pki/oids";
import { type PathCertificate, readPathCertificates } from "../pki/path-certificate";
import { isIdentityField, readPerson } from "../pki/read-identity";
import { toDisplay } from "../pki/refusals";
import { verifyCertificateOffline } from "../pki/verify-offline";

const USAGE =
  "Usage: certificate verify FILE --trust CA [--chain FILE]… [--crl FILE]… [--at TIME] " +
  "[--policy OID]… [--identity FIELD]";
const REPEATABLE = { type: "string", multiple: true } as const;
const OPTIONS = {
  trust: REPEATABLE,
  chain: REPEATABLE,
  crl: REPEATABLE,
  policy: REPEATABLE,
  at: { type: "string" },
  identity: { type: "string" },
} as const;
// A time with no zone would mean something else on each machine.
const TIME = z.union([
  z.iso.date(),
  z.iso.datetime({ offset: true }),
  z.iso.datetime({ offset: true, precision: -1 }),
]);

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const [verb, file, ...extra] = positionals;
  const { trust, chain = [], crl = [], policy: policies = [], at, identity: field } = values;
  if (verb !== "verify" || !file || extra.length > 0 || !trust) throw new SetupError(USAGE);
  if (at !== undefined && !TIME.safeParse(at).success) {
    throw new SetupError("--at takes a time such as 2030-01-31 or 2030-01-31T12:00:00Z.");
  }
  if (!policies.every(isOid)) throw new SetupError("--policy takes an OID, such as 1.2.3.4.");
  if (field !== undefined && !isIdentityField(field)) {
    throw new SetupError("--identity takes serialNumber, email, upn, subject or an OID.");
  }

  const bundle = await readCertificates([file]);
  // A .p7b keeps no order, so the holder's certificate need not come first.
  const leaf = bundle.find(({ isAuthority }) => !isAuthority) ?? bundle[0]!;
  const path = await verifyCertificateOffline({
    leaf,
    anchors: await readCertificates(trust),
    intermediates: await readCertificates(chain),
    uploaded: bundle,
    lists: await Promise.all(crl.map((name) => readFile(name))),
    policies,
    now: at === undefined ? new Date() : new Date(at),
  });
  const identity = field === undefined ? null : readPerson(leaf, field);

  console.log("The certificate is valid. Its path:");
  for (const { subject, serial } of path) console.log(`  ${subject} (serial ${serial})`);
  if (identity) console.log(`Identity: ${toDisplay(identity.id)} (${identity.name})`);
  console.log(
    crl.length > 0 ? "Nothing in the path is revoked." : "Revocation was not checked: give --crl.",
  );
}

export async function readCertificates(names: string[]): Promise<PathCertificate[]> {
  const certificates: PathCertificate[] = [];
  for (const name of names) {
    try {
      certificates.push(...readPathCertificates(await readFile(name)));
    } catch (cause) {
      if (!(cause instanceof ECPAuthError)) throw cause;
      throw new ECPAuthError(cause.code, `${name}: ${cause.message}`, { cause });
    }
  }
  return certificates;
}
