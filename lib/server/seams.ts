// The questions that the server's rules put to features. `features/server.ts` says who answers.
import type { Certificate } from "@/lib/keys/read-certificate";
import type { PasskeyEnrolment, PasskeySignature } from "@/lib/protocol/passkey";
import type { Context, User } from "./context";
import type { Queries } from "./database";
import type { NewKey, Vouched } from "./keys/enrolment";
import type { Renewal } from "./keys/renewal";

export interface ServerSeams {
  /** Who vouches for a key? */
  voucher?: () => Promise<Voucher>;
  /** Did this passkey sign? */
  passkeys?: () => Promise<PasskeyVerifier>;
  /** Is this new password known to others? It refuses by throwing. */
  passwordScreen?: () => Promise<{ screenPassword(password: string): Promise<void> }>;
  /** Does this password match a hash that another system made? */
  importedHashes?: () => Promise<{ verifyHash(hash: string, password: string): Promise<boolean> }>;
  /** What is the link that creates the account with this name? */
  inviter?: () => Promise<{ inviteUser(name: string, context: Context): Promise<Invitation> }>;
}

export interface Voucher {
  /** Null if no authority issued it. Refuses one that an authority issued and does not stand by. */
  vouch(certificate: Certificate, now: Date): Promise<Vouched | null>;
  /** Refuses unless the authority still stands by a stored key. */
  confirm(keyId: string, now: Date): Promise<void>;
  /** Moves the passkeys of a certificate that has run out to one that the account has got since. */
  passOn(sponsorId: string, now: Date): Promise<void>;
  /** The account of this holder, for whom the certificate is a renewal. */
  findRenewal?(
    username: string,
    issued: NewKey & { vouched: Vouched },
    now: Date,
  ): Promise<Renewal>;
  /** The authorities whose latest certificate for this account is revoked or on hold. */
  findShutOuts?(queries: Queries, userId: string): Promise<string[]>;
  /** Asks them anew, all but the one named. Refuses if one cannot say. */
  recheckHolder?(userId: string, now: Date, except?: string): Promise<void>;
  refreshWhatIsDue(now: Date): Promise<void>;
  /** Gives the lists that failed to load, for each authority. Nothing if there is none. */
  refreshAll(now: Date): Promise<Record<string, string[]> | undefined>;
}

export interface PasskeyVerifier {
  verifyNewPasskey(enrolment: PasskeyEnrolment, context: Context): Promise<NewKey>;
  verifyAssertion(
    user: User,
    keyId: string,
    challenge: Uint8Array,
    signed: PasskeySignature,
    context: Context,
  ): Promise<boolean>;
}

export interface Invitation {
  username: string;
  token: string;
  expiresAt: Date;
}
