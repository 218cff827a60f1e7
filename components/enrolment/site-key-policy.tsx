import { connection } from "next/server";
import type { ReactNode } from "react";
import { allowsSelfSigned } from "@/lib/server/keys/trust";
import { siteRequiresPasskey } from "@/lib/server/sign-in/passkey-rules";
import { KeyPolicyProvider } from "./key-policy";

/** Keeps the forms below it from offering a key that the server would refuse. */
export async function SiteKeyPolicy({ children }: { children: ReactNode }): Promise<ReactNode> {
  // The build has no settings.
  await connection();
  return (
    <KeyPolicyProvider
      allowsSelfSigned={allowsSelfSigned()}
      requiresPasskey={siteRequiresPasskey()}
    >
      {children}
    </KeyPolicyProvider>
  );
}
