// A signed cookie, and the stored value that it names. It only says whose key may sign.
import { randomUUID } from "node:crypto";
import type { GenericEndpointContext } from "better-auth";
import { expireCookie } from "better-auth/cookies";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { TICKET_SECONDS } from "../server/key-page";

interface Ticket {
  id: string;
  stamp: string;
  next?: string;
}

const COOKIE = "ecp_ticket";

export async function giveTicket(request: GenericEndpointContext, ticket: Ticket): Promise<void> {
  const { internalAdapter, createAuthCookie, secret } = request.context;
  const identifier = `ecp-ticket-${randomUUID()}`;
  const expiresAt = addSeconds(new Date(), TICKET_SECONDS);
  await internalAdapter.createVerificationValue({
    identifier,
    value: JSON.stringify(ticket),
    expiresAt,
  });
  const { name, attributes } = createAuthCookie(COOKIE, { maxAge: TICKET_SECONDS });
  await request.setSignedCookie(name, identifier, secret, attributes);
}

async function identifierOf(request: GenericEndpointContext): Promise<string | undefined> {
  const { createAuthCookie, secret } = request.context;
  const value = await request.getSignedCookie(createAuthCookie(COOKIE).name, secret);
  // Other cookies are signed with the same secret.
  return value && value.startsWith("ecp-ticket-") ? value : undefined;
}

export async function readTicket(request: GenericEndpointContext): Promise<Ticket | undefined> {
  const identifier = await identifierOf(request);
  const found =
    identifier && (await request.context.internalAdapter.findVerificationValue(identifier));
  return found && isBefore(new Date(), new Date(found.expiresAt))
    ? JSON.parse(found.value)
    : undefined;
}

export async function dropTicket(request: GenericEndpointContext): Promise<void> {
  const identifier = await identifierOf(request);
  if (!identifier) return;
  await request.context.internalAdapter.deleteVerificationByIdentifier(identifier);
  expireCookie(request, request.context.createAuthCookie(COOKIE));
}
