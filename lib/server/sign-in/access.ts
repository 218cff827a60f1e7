// What a guard's options ask of a sign-in.
import { z } from "zod";
import { ECPAuthError, type ErrorCode } from "@/lib/protocol/errors";
import { hasIdentity, type IdentityOption } from "@/lib/protocol/identity";
import { FRESH_PROOF_SECONDS } from "@/lib/protocol/limits";
import { secret } from "@/lib/protocol/schemas";
import { addSeconds, isBefore } from "@/lib/protocol/time";
import { confirmPassword } from "./fresh-proof";
import { hasPasskey } from "./passkey-rules";
import type { Session } from "./sessions";

export interface RoleOption {
  /** Also require this role. */
  role?: string;
}

export interface AccessOptions extends RoleOption, IdentityOption {
  /** Also require that this sign-in has shown a passkey. */
  passkey?: boolean;
}

export interface GuardOptions extends AccessOptions {
  /** Also require that both factors were shown within the last ten minutes. */
  fresh?: boolean;
}

/** An option that is there but undefined, as from a setting that is missing, is not waived. */
export function findDenial(session: Session, options: GuardOptions): ErrorCode | null {
  const { roles, identity, passkey, provedAt } = session;
  if ("role" in options && !roles.some((role) => role === options.role)) return "forbidden";
  if (!hasIdentity(identity, options)) return "identity_required";

  const isRecent = (time: Date): boolean =>
    !options.fresh || isBefore(session.context.now, addSeconds(time, FRESH_PROOF_SECONDS));
  if (needsPasskey(options) && !(passkey && isRecent(passkey.provedAt))) return "passkey_required";
  return isRecent(provedAt) ? null : "fresh_proof_required";
}

export function needsPasskey(options: AccessOptions): boolean {
  return "passkey" in options && options.passkey !== false;
}

export function checkAccess(session: Session, options: GuardOptions): void {
  const code = findDenial(session, options);
  if (code) throw new ECPAuthError(code);
}

/** Once an account has a passkey, a phished file must not add another, or get codes that would. */
export async function checkSensitiveAccess(session: Session): Promise<void> {
  const passkey = await hasPasskey(session.user.id, session.context.now);
  checkAccess(session, { fresh: true, passkey });
}

/** Freshness comes along with a copied cookie. The password in the request itself does not. */
export async function requirePasswordIn(input: unknown, session: Session): Promise<void> {
  const given = z.object({ password: secret }).safeParse(input).data;
  if (!given) throw new ECPAuthError("password_required");
  await confirmPassword(session, given.password);
}
