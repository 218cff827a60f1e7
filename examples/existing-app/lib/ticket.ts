import { decode, encode } from "next-auth/jwt";
import { cookies } from "next/headers";

// With a salt of its own, a ticket cannot pass for a session.
const TICKET = { salt: "key-ticket", secret: process.env.AUTH_SECRET ?? "", maxAge: 300 };

export async function giveTicket(sub: string): Promise<void> {
  const flags = { httpOnly: true, secure: process.env.NODE_ENV === "production", maxAge: 300 };
  (await cookies()).set("key-ticket", await encode({ ...TICKET, token: { sub } }), flags);
}

export async function readTicket(): Promise<string | undefined> {
  const token = (await cookies()).get("key-ticket")?.value;
  return (await decode({ ...TICKET, token }).catch(() => null))?.sub;
}

export async function dropTicket(): Promise<void> {
  (await cookies()).delete("key-ticket");
}
