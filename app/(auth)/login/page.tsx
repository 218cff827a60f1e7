import type { Metadata } from "next";
import { headers } from "next/headers";
import Link from "next/link";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { LoginForm } from "@/components/login-form";
import { Card } from "@/components/ui/card";
import { PageHeading } from "@/components/ui/page-heading";
import { callbackPath, returnPath } from "@/lib/protocol/return-path";
import { currentSession } from "@/lib/server/guards";
import { readContext } from "@/lib/server/http/request-context";
import { isRegistrationOpen } from "@/lib/server/register";
import { refreshTrustSometimes } from "@/lib/server/trust";

export const metadata: Metadata = { title: "Sign in" };

export default async function LoginPage({ searchParams }: PageProps<"/login">): Promise<ReactNode> {
  const { callbackUrl, next: asked } = await searchParams;
  const { origin, now } = readContext(await headers());
  refreshTrustSometimes(now);
  const next = asked ? returnPath(asked) : callbackPath(callbackUrl, origin);
  if (await currentSession()) redirect(next);
  return (
    <>
      <PageHeading title="Sign in">
        New here?{" "}
        {isRegistrationOpen() ? (
          <Link href={{ pathname: "/register", query: { next } }} prefetch={false} className="link">
            Create an account
          </Link>
        ) : (
          "Ask the site's operator for an invitation."
        )}
      </PageHeading>
      <Card>
        <LoginForm next={next} />
      </Card>
      <p className="text-center text-sm text-muted">
        Lost your key or password?{" "}
        <Link href="/recover" prefetch={false} className="link">
          Recover your account
        </Link>
      </p>
    </>
  );
}
