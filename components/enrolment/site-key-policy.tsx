import { connection } from "next/server";
import type { ReactNode } from "react";
import { siteRequiresPasskey } from "@/lib/server/passkey-rules";
import { allowsSelfSigned } from "@/lib/server/trust";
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
