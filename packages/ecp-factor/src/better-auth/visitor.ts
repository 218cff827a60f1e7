// Who is asking, and whether they may give the account its first key.
import type { GenericEndpointContext, User } from "better-auth";
import { getSessionFromCtx } from "better-auth/api";
import { ECPAuthError } from "@/lib/protocol/errors";
import { secret } from "@/lib/protocol/schemas";
import type { Visitor } from "../server/key-page";
import { stampIn, type Stamped } from "./gate";
import { readTicket } from "./ticket";

type Found = Visitor & { user: User; next?: string };

function named(user: User): Pick<Found, "user" | "id" | "username"> {
  return { user, id: String(user.id), username: user.email };
}

export async function findVisitor(request: GenericEndpointContext): Promise<Found> {
  const { internalAdapter } = request.context;
  // Only a stored session counts: not one from a cookie's cache, or one that an API key stands for.
  const claimed = await getSessionFromCtx(request, { disableRefresh: true });
  const present = claimed && (await internalAdapter.findSession(claimed.session.token));
  if (present) {
    if ((present.session as Stamped).impersonatedBy) throw new ECPAuthError("forbidden");
    return { ...named(present.user), stamp: stampIn(present.session), isPending: false };
  }
  const ticket = await readTicket(request);
  const user = ticket && (await internalAdapter.findUserById(ticket.id));
  if (user) return { ...ticket, ...named(user), isPending: true };
  throw new ECPAuthError("signed_out");
}

export async function passwordHashOf(
  { context }: GenericEndpointContext,
  { id }: Visitor,
): Promise<string | null | undefined> {
  return (await context.internalAdapter.findCredentialAccount(id))?.password;
}

/** So neither a stolen session nor a borrowed address locks the owner out. */
export async function checkOwner(request: GenericEndpointContext, visitor: Found): Promise<void> {
  // These give an unverified account to whoever proves its mailbox, and the key would stay on it.
  const signsInByMail = ["magic-link", "email-otp"].some((id) => request.context.hasPlugin(id));
  if (signsInByMail && !visitor.user.emailVerified) {
    throw new ECPAuthError("forbidden", "Verify your e-mail address before you add a key.");
  }
  const hash = await passwordHashOf(request, visitor);
  if (!hash) return;
  const password = secret.safeParse(request.body.password).data;
  if (!password) throw new ECPAuthError("password_required");
  if (!(await request.context.password.verify({ hash, password }))) {
    throw new ECPAuthError("wrong_password");
  }
}
