import { parseArgs } from "node:util";
import { actOnUser } from "@/lib/server/accounts/operator";
import { database } from "@/lib/server/database";
import { SetupError } from "@/scripts/launcher/project";
import { addAuthority, removeAuthority, unbindIdentity } from "../server/manage";
import { forEachAuthority, refreshNow } from "../server/refresh";
import { findAuthorities } from "../server/standing";
import { readStates, type AuthorityState } from "../server/state";
import { readCertificates } from "./certificate";

const USAGE =
  "Usage: authorities list, refresh [NAME], remove NAME, or unbind NAME USERNAME, or add";
const ADD_USAGE =
  "Usage: authorities add NAME FILE --identity FIELD [--crl URL]… [--ocsp URL]… [--no-revocation] [--chain FILE]… [--policy OID]… [--replace]";

export async function run([verb, ...args]: string[]): Promise<void> {
  // Log lines go to stderr, so that stdout holds only the answer.
  console.info = console.error;
  if (verb === "add") return add(args);
  const { positionals } = parseArgs({ args, allowPositionals: true });
  const [name, username] = positionals;
  const form = `${verb} ${positionals.length}`;

  if (form === "list 0") return void (await printStates());
  if (form === "refresh 0" || form === "refresh 1") return refresh(name);
  if (form === "remove 1" && name) {
    const ended = await removeAuthority(name, new Date());
    return console.log(`${name}: removed. Sign-ins ended: ${ended}.`);
  }
  if (form !== "unbind 2" || !name || !username) throw new SetupError(USAGE);
  const actor = await actOnUser(username, new Date());
  await unbindIdentity(actor, name);
  console.log(`${actor.user.username}: no longer has an identity from ${name}.`);
}

async function add(args: string[]): Promise<void> {
  const several = { type: "string", multiple: true, default: [] as string[] } as const;
  const { positionals, values } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      identity: { type: "string" },
      crl: several,
      ocsp: several,
      chain: several,
      policy: several,
      "no-revocation": { type: "boolean", default: false },
      replace: { type: "boolean", default: false },
    },
  });
  const [name, file, ...extra] = positionals;
  if (!name || !file || extra.length > 0 || !values.identity) throw new SetupError(ADD_USAGE);
  if (values.crl.length + values.ocsp.length > 0 === values["no-revocation"]) {
    throw new SetupError("Give --crl URL or --ocsp URL, or else --no-revocation.");
  }

  const read = async (files: string[]): Promise<string[]> =>
    (await readCertificates(files)).map(({ pem }) => pem);
  const terms = {
    name,
    certificate: (await read([file])).join(""),
    intermediates: await read(values.chain),
    identityField: values.identity,
    policies: values.policy,
    crlUrls: values.crl,
    ocspUrls: values.ocsp,
  };
  await addAuthority(terms, new Date(), { replaces: values.replace });
  await printStates(name);
}

async function refresh(name?: string): Promise<void> {
  let hasFailed = false;
  await forEachAuthority(await findAuthorities(name), async (authority) => {
    if ((await refreshNow(authority, new Date())).length > 0) hasFailed = true;
  });
  const states = await printStates(name);
  if (hasFailed || states.some(({ verdict }) => verdict === "FAIL")) process.exitCode = 1;
}

async function printStates(only?: string): Promise<AuthorityState[]> {
  const all = await readStates((sql) => database().$queryRawUnsafe(sql), new Date());
  const states = all.filter(({ name }) => only === undefined || name === only);
  if (states.length === 0) console.log("No authority is trusted.");
  for (const { name, verdict, problems, facts } of states) {
    console.log([`${name}: ${verdict}.`, ...problems].join(" "));
    for (const [label, value] of Object.entries(facts))
      console.log(`  ${label.padEnd(12)} ${value}`);
  }
  return states;
}
