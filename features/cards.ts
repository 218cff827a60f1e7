// Server components on pages that guard them.
import type { Parts } from "@/components/shell/plugged";
import type { KeySummary } from "@/lib/server/keys/keys";
import type { Session } from "@/lib/server/sign-in/sessions";
import { AuthorityCards } from "./authorities/components/authority-cards";
import { FileSignIn } from "./passkeys/components/file-sign-in";

export const adminCards: Parts<{ now: Date }> = {
  AuthorityCards,
};

export const keysCards: Parts<{ session: Session; keys: KeySummary[] }> = {
  FileSignIn,
};
