// A cookie that only says whose key may sign. With a salt of its own, it cannot pass for a session.
import type { NextAuthConfig } from "next-auth";
import { decode, encode } from "next-auth/jwt";
import { cookies, headers } from "next/headers";
import { TICKET_SECONDS } from "../server/key-page";
import type { Person } from "./gate";

export type Ticket = Person & { next?: string };

/** A ticket holds the app's token, which can be too long for one cookie. */
const PIECE = /.{1,3800}/g;

async function cookieOf(config: NextAuthConfig): Promise<{ name: string; secure: boolean }> {
  const site = process.env.AUTH_URL ?? process.env.NEXTAUTH_URL;
  const protocol = site ?? (await headers()).get("x-forwarded-proto") ?? "https";
  const secure = config.useSecureCookies ?? protocol.startsWith("https");
  return { name: `${secure ? "__Host-" : ""}ecp-ticket`, secure };
}

function sealOf({ secret = [] }: NextAuthConfig): { salt: string; secret: string | string[] } {
  return { salt: "ecp-ticket", secret };
}

async function writePieces(pieces: string[], config: NextAuthConfig): Promise<void> {
  const [jar, { name, secure }] = [await cookies(), await cookieOf(config)];
  for (let index = 0; pieces[index] || jar.has(`${name}.${index}`); index++) {
    const [value = "", maxAge] = [pieces[index], pieces[index] ? TICKET_SECONDS : 0];
    jar.set(`${name}.${index}`, value, { httpOnly: true, sameSite: "lax", secure, maxAge });
  }
}

export async function giveTicket(ticket: Ticket, config: NextAuthConfig): Promise<void> {
  const sealed = await encode({ ...sealOf(config), token: { ticket }, maxAge: TICKET_SECONDS });
  await writePieces(sealed.match(PIECE) ?? [], config);
}

export function dropTicket(config: NextAuthConfig): Promise<void> {
  return writePieces([], config);
}

export async function readTicket(config: NextAuthConfig): Promise<Ticket | undefined> {
  const [jar, { name }] = [await cookies(), await cookieOf(config)];
  let token = "";
  for (let index = 0; jar.has(`${name}.${index}`); index++) {
    token += jar.get(`${name}.${index}`)?.value;
  }
  const opened = await decode({ ...sealOf(config), token }).catch(() => null);
  return opened?.ticket as Ticket | undefined;
}
