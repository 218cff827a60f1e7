import Link from "next/link";
import { SessionProvider } from "next-auth/react";
import { auth } from "@/auth";
import { withBasePath } from "@/lib/protocol/base-path";
import { Greeting } from "./greeting";

export default async function StatusPage() {
  const session = await auth();
  return (
    <SessionProvider basePath={withBasePath("/api/auth")}>
      <p>The server sees {session?.user.name ?? "nobody"}.</p>
      <Greeting />
      <Link href="/pricing">Pricing</Link>
    </SessionProvider>
  );
}
