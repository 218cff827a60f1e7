import { parseArgs } from "node:util";
import { features } from "@/features/server";
import { phrase, translate } from "@/lib/protocol/phrase";
import { deleteAccount } from "@/lib/server/accounts/account";
import type { Actor } from "@/lib/server/accounts/change-account";
import * as operator from "@/lib/server/accounts/operator";
import { cancelLink, listLinks } from "@/lib/server/accounts/pending-links";
import { withoutRequest } from "@/lib/server/context";
import { issueResetLink } from "@/lib/server/recovery/reset-links";
import { addRole, removeRole } from "@/lib/server/roles";
import { settings } from "@/lib/server/settings";
import { readBasePath, SetupError } from "../launcher/project";
import { describeUser } from "./describe-user";

const USAGE =
  "Usage: users list|links, users show|disable|enable|sign-out|delete|invite|reset|cancel-link NAME, or users add-role|remove-role NAME ROLE";

type Verb = (actor: Actor, given: { role: string; origin?: string }) => Promise<string>;

/** Each does its work and gives what to print. */
const VERBS: Record<string, Verb> = {
  show: describeUser,
  disable: (actor) => operator.disableUser(actor).then(() => "disabled and signed out."),
  enable: (actor) => operator.enableUser(actor).then(() => "enabled."),
  "sign-out": async (actor) => `sign-ins ended: ${await operator.signOutUser(actor)}.`,
  delete: (actor) => deleteAccount(actor).then(() => "deleted."),
  async reset({ user, context }, { origin }) {
    const page = await addressOf("/reset", origin);
    const link = await issueResetLink(user, context);
    const warnings = link.shutOutBy.map((authority) =>
      translate(phrase("admin.shutOut", { authority })),
    );
    return [describeLink(page, link), ...warnings].join("\n");
  },
  "add-role": async (actor, { role }) =>
    `${(await addRole(actor, role)) ? "now" : "already"} has the role ${role}.`,
  "remove-role": async (actor, { role }) =>
    `${(await removeRole(actor, role)) ? "no longer has" : "did not have"} the role ${role}.`,
};

export async function run(args: string[]): Promise<void> {
  const options = { origin: { type: "string" } } as const;
  const { positionals, values } = parseArgs({ args, options, allowPositionals: true });
  const [verb = "", name, role = ""] = positionals;
  if (verb === "list" && !name) return printUsers();
  if (verb === "links" && !name) return printLinks();
  if (!name || positionals.length !== (verb.endsWith("-role") ? 3 : 2)) throw new SetupError(USAGE);

  // The event's log line goes to stderr, so that stdout holds only the answer.
  console.info = console.error;
  if (verb === "invite") return console.log(await createInvitation(name, values.origin));
  if (verb === "cancel-link") {
    await cancelLink(name, withoutRequest());
    return console.log(`${name}: link cancelled.`);
  }
  const act = Object.hasOwn(VERBS, verb) && VERBS[verb];
  if (!act) throw new SetupError(USAGE);
  const actor = await operator.actOnUser(name, new Date());
  console.log(`${actor.user.username}: ${await act(actor, { role, ...values })}`);
}

async function createInvitation(name: string, origin?: string): Promise<string> {
  if (!features.inviter) throw new SetupError("This site does not have the feature invitations.");
  const page = await addressOf("/invite", origin);
  const link = await (await features.inviter()).inviteUser(name, withoutRequest());
  return `${link.username}: ${describeLink(page, link)}`;
}

async function addressOf(page: string, origin?: string): Promise<URL> {
  const site = origin ?? settings().AUTH_URL ?? `http://localhost:${process.env.PORT ?? 3000}`;
  if (!/^https?:/.test(site) || !URL.canParse(site)) {
    throw new SetupError("--origin must be the site's address, such as https://example.com");
  }
  return new URL((await readBasePath()) + page, site);
}

/** Browsers do not send a fragment, so the token stays out of access logs. */
function describeLink(page: URL, { token, expiresAt }: { token: string; expiresAt: Date }): string {
  return `whoever opens this link owns the account. It works once, until ${expiresAt.toISOString()}.\n${page}#${token}`;
}

async function printUsers(): Promise<void> {
  const day = (time: Date | null): string => time?.toISOString().slice(0, 10) ?? "never";
  print("STATUS", "KEYS", "CREATED", "LAST USED", "USERNAME");
  for await (const user of operator.listUsers()) {
    const { username, roles, createdAt, state, lastUsedAt, keys } = user;
    const name = roles.length > 0 ? `${username} (${roles.join(", ")})` : username;
    print(state, `${keys.length}`, day(createdAt), day(lastUsedAt), name);
  }
}

async function printLinks(): Promise<void> {
  const links = await listLinks(new Date());
  print("KIND", "UNTIL".padEnd(26), "USERNAME");
  for (const { kind, username, expiresAt, issuer } of links) {
    const name = issuer ? `${username} (made by ${issuer})` : username;
    print(kind, expiresAt.toISOString().padEnd(26), name);
  }
}

function print(...cells: string[]): void {
  const line = cells.map((cell) => cell.padEnd(12)).join("");
  console.log(line.trimEnd());
}
