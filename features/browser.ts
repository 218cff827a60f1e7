// Kinds of key beside the file. Each is fetched only once a user chooses it.
import type { KeyKinds } from "@/lib/browser/key-kind";

export const keyKinds: KeyKinds = {
  passkey: () => import("./passkeys/browser/passkeys"),
};
